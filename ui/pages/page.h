#pragma once

#include "ui/common/notice.h"
#include "ui/common/theme.h"
#include "ui/study/study_view.h"

class QStackedLayout;

namespace shadowpair {

/// What a page needs before it can show anything, and the way to get it.
struct MissingInput {
    QString advice;
    QString caption; ///< of a button, if there is a remedy
    QString action;  ///< the name of the window's command that the button triggers
};

/// A view that shows either its body, or the input that it is missing.
class Page : public StudyView {
    Q_OBJECT

public:
    explicit Page(Study& study);

protected:
    void setBody(QBoxLayout* layout);
    virtual std::optional<MissingInput> missingInput() const { return {}; }
    /// Brings the body up to date. It is called only while no input is missing.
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
