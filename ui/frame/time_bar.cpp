#include "ui/frame/time_bar.h"

#include "ui/common/layouts.h"
#include "ui/common/qt_text.h"
#include "ui/plots/history_strip.h"
#include "ui/study/edits.h"
#include "ui/study/time_edit.h"

#include <QLabel>

#include <QPushButton>
#include <QToolButton>

namespace shadowpair {
namespace {

QWidget* stepper(const QString& name, const QString& symbol, const QString& tip, const std::function<void()>& step) {
    auto* made = named(new QToolButton, name, tip);
    made->setText(symbol);
    made->setToolTip(tip);
    made->setAutoRepeat(true);
    made->setFocusPolicy(Qt::NoFocus); // the arrow keys do the same
    QObject::connect(made, &QToolButton::clicked, made, step);
    return made;
}

} // namespace

TimeBar::TimeBar(Study& study)
    : StudyView(study),
      m_time(new TimeEdit(study, "cursorTime", "Time of the cursor")),
      m_period(captionLabel({}, LabelStyle::Muted)),
      m_whole(button("wholeHistory", "Whole history", [&study] { study.timeCursor().setPeriod({}); })) {

    m_period->setObjectName("period");
    m_period->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    auto* strip = new HistoryStrip(study);
    connect(m_time, &TimeEdit::entered, this, [&study, strip](int interval) {
        study.timeCursor().moveTo(interval);
        strip->setFocus();
    });
    QBoxLayout* steps =
        across({stepper("previousEvent", "◀◀", "Previous event (Ctrl+←)", [&study] { stepToEvent(study, -1); }),
                stepper("previousInterval", "◀", "Previous interval (←)",
                        [&study] { study.timeCursor().moveTo(study.timeCursor().interval() - 1); }),
                m_time,
                stepper("nextInterval", "▶", "Next interval (→)",
                        [&study] { study.timeCursor().moveTo(study.timeCursor().interval() + 1); }),
                stepper("nextEvent", "▶▶", "Next event (Ctrl+→)", [&study] { stepToEvent(study, 1); })});
    steps->setSpacing(2);
    QSizePolicy keepsRoom = m_whole->sizePolicy();
    keepsRoom.setRetainSizeWhenHidden(true);
    m_whole->setSizePolicy(keepsRoom);
    setLayout(padded(across({down({steps, across({{m_period, 1}, m_whole})}), {strip, 1}}), 5));
}

void TimeBar::askForTime() {
    m_time->setFocus();
    m_time->selectAll();
}

void TimeBar::refresh(Study::Changes) {
    const History* history = results().history();
    if (history == nullptr)
        return;
    m_time->showInterval(timeCursor().interval());
    const Period period = timeCursor().period();
    const bool whole = period == history->whole();
    m_period->setText((whole ? "All " : "Period: ") +
                      qt(durationWords(history->time(period.end - 1) + history->step - history->time(period.first))));
    m_period->setToolTip(qt(history->periodWords(period)));
    m_whole->setVisible(!whole);
}

} // namespace shadowpair
