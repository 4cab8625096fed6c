#pragma once

#include "ui/study/study_view.h"

class QBoxLayout;
class QComboBox;
class QLabel;
class QPushButton;

namespace shadowpair {
class Notice;
} // namespace shadowpair

namespace shadowpair::frame {

/// What is open and how it stands at the cursor, and below that any what-if.
class HeaderBar : public StudyView {
    Q_OBJECT

public:
    explicit HeaderBar(Study& study);

    /// Buttons at its two ends, for the actions of these names that `owner` has.
    void offer(const QObject& owner, const QStringList& leading, const QStringList& trailing);

signals:
    void actionWanted(const QString& name);

private:
    void refresh(Study::Changes changes) override;
    void offerSources();
    void describeWhatIf();

    QBoxLayout* m_leading;
    QBoxLayout* m_trailing;
    QLabel* m_name;
    QLabel* m_facts;
    QLabel* m_mark;
    QLabel* m_status;
    QComboBox* m_source;
    std::vector<Source> m_sources; ///< those in `m_source`
    Notice* m_whatIf;
    QPushButton* m_keep;
};

} // namespace shadowpair::frame
