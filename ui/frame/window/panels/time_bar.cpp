#include "ui/frame/window/panels.h"

#include "ui/common/layouts.h"
#include "ui/plots/history_strip.h"
#include "ui/study/study_view.h"
#include "ui/study/time_edit.h"

#include <QToolButton>

namespace shadowpair::frame {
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

/// The history strip, with the controls of the cursor and the period.
class TimeBar : public StudyView {
public:
    explicit TimeBar(Study& study) : StudyView(study) {
        auto* strip = new HistoryStrip(study);
        connect(m_time, &TimeEdit::entered, this, [this, strip](int interval) {
            timeCursor().moveTo(interval);
            strip->setFocus();
        });
        QBoxLayout* steps =
            across({stepper("previousEvent", "◀◀", "Previous event (Ctrl+←)", [this] { timeCursor().stepToEvent(-1); }),
                    stepper("previousInterval", "◀", "Previous interval (←)", [this] { timeCursor().moveBy(-1); }),
                    m_time, stepper("nextInterval", "▶", "Next interval (→)", [this] { timeCursor().moveBy(1); }),
                    stepper("nextEvent", "▶▶", "Next event (Ctrl+→)", [this] { timeCursor().stepToEvent(1); })});
        QSizePolicy keepsSpace = m_whole->sizePolicy();
        keepsSpace.setRetainSizeWhenHidden(true);
        m_whole->setSizePolicy(keepsSpace);
        setLayout(padded(across({down({spaced(steps, 2), across({{m_period, 1}, m_whole})}), {strip, 1}}), 5));
    }

private:
    void refresh(Study::Changes) override {
        const History* history = results().history();
        if (history == nullptr)
            return;
        m_time->showInterval(timeCursor().interval());
        const Period period = timeCursor().period();
        const bool whole = period == history->whole();
        m_period->setText(
            (whole ? "All " : "Period: ") +
            qt(durationWords(history->time(period.end - 1) + history->step - history->time(period.first))));
        m_period->setToolTip(qt(history->periodWords(period)));
        m_whole->setVisible(!whole);
    }

    TimeEdit* m_time = new TimeEdit(study(), "cursorTime", "Time of the cursor");
    QLabel* m_period = narrowable(named(captionLabel({}, LabelStyle::Muted), "period"));
    QPushButton* m_whole = button("wholeHistory", "Whole history", [this] { timeCursor().setPeriod({}); });
};

} // namespace

QWidget* makeTimeBar(Study& study) {
    return new TimeBar(study);
}

} // namespace shadowpair::frame
