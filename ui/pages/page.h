#pragma once

#include "ui/study/study_view.h"

class QBoxLayout;
class QLabel;
class QPushButton;
class QStackedLayout;

namespace shadowpair {

/// What a page needs before it can show anything, and the way to get it.
struct MissingInput {
    QString advice;
    QString caption; ///< of a button, if there is a remedy
    QString action;  ///< the name of the window's action that it triggers
};

class Page : public StudyView {
    Q_OBJECT

public:
    explicit Page(Study& study);

signals:
    /// Asks the window to trigger the action with this name.
    void actionWanted(const QString& name);

protected:
    void setBody(QBoxLayout* layout);
    virtual std::optional<MissingInput> missingInput() const { return {}; }
    /// Called only while nothing is lacking.
    virtual void present(Study::Changes changes) = 0;

    std::optional<MissingInput> missingVariables() const;
    std::optional<MissingInput> missingAnswer() const;
    std::optional<MissingInput> missingMatrices() const;
    std::optional<MissingInput> missingReview() const;

private:
    void refresh(Study::Changes changes) final;

    QStackedLayout* m_stack;
    QLabel* m_advice;
    QPushButton* m_remedy;
    QString m_remedyAction;
};

} // namespace shadowpair
