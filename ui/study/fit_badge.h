#pragma once

#include "ui/study/record_watch.h"
#include "ui/study/study_view.h"

class QPushButton;

namespace shadowpair {

/// How far the model fits the record, on a button that leads to the diagnosis. It is hidden without a record.
class FitBadge : public StudyView {
    Q_OBJECT

public:
    FitBadge(Study& study, const QString& name, const std::function<void()>& act);

private:
    void refresh(Study::Changes changes) override;
    void showShare(int agreed, int compared);

    QPushButton* m_button;
    RecordWatch m_watch;
    Job m_measuring{Job::Visibility::Quiet};
};

} // namespace shadowpair
