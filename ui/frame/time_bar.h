#pragma once

#include "ui/study/study_view.h"

class QLabel;

class QPushButton;

namespace shadowpair {

class TimeEdit;

/// The history strip, with the controls of the cursor and the period.
class TimeBar : public StudyView {
    Q_OBJECT

public:
    explicit TimeBar(Study& study);

    void askForTime();

private:
    void refresh(Study::Changes changes) override;

    TimeEdit* m_time;
    QLabel* m_period;
    QPushButton* m_whole;
};

} // namespace shadowpair
