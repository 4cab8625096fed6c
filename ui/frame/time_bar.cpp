#include "ui/frame/time_bar.h"

#include "core/io/historian/time_text.h"
#include "ui/common/layouts.h"
#include "ui/common/qt_text.h"
#include "ui/plots/history_strip.h"
#include "ui/study/edits.h"

#include <QLabel>
#include <QLineEdit>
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
      m_time(named(new QLineEdit, "cursorTime", "Time of the cursor")),
      m_period(captionLabel({}, LabelStyle::Muted)),
      m_whole(button("wholeHistory", "Whole history", [&study] { study.setPeriod({}); })) {
    m_time->setAlignment(Qt::AlignCenter);
    m_time->setToolTip("Type a time and press Enter.");
    m_period->setObjectName("period");
    m_period->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    connect(m_time, &QLineEdit::returnPressed, this, &TimeBar::goToTypedTime);
    QBoxLayout* steps = across(
        {stepper("previousEvent", "◀◀", "Previous event (Ctrl+←)", [&study] { stepToEvent(study, -1); }),
         stepper("previousInterval", "◀", "Previous interval (←)", [&study] { study.setCursor(study.cursor() - 1); }),
         m_time, stepper("nextInterval", "▶", "Next interval (→)", [&study] { study.setCursor(study.cursor() + 1); }),
         stepper("nextEvent", "▶▶", "Next event (Ctrl+→)", [&study] { stepToEvent(study, 1); })});
    steps->setSpacing(2);
    QSizePolicy keepsRoom = m_whole->sizePolicy();
    keepsRoom.setRetainSizeWhenHidden(true);
    m_whole->setSizePolicy(keepsRoom);
    setLayout(padded(across({down({steps, across({{m_period, 1}, m_whole})}), {new HistoryStrip(study), 1}}), 5));
}

void TimeBar::askForTime() {
    m_time->setFocus();
    m_time->selectAll();
}

void TimeBar::refresh(Study::Changes) {
    const History* history = study().history();
    if (history == nullptr)
        return;
    m_time->setFixedWidth(fontMetrics().horizontalAdvance("30 May 2026 00:00:00") + 12);
    m_time->setText(qt(history->timeWords(study().cursor())));
    const Period period = study().period();
    const bool whole = period == history->whole();
    m_period->setText((whole ? "All " : "Period: ") +
                      qt(durationWords(history->time(period.end - 1) + history->step - history->time(period.first))));
    m_period->setToolTip(qt(history->periodWords(period)));
    m_whole->setVisible(!whole);
}

void TimeBar::goToTypedTime() {
    if (study().history() == nullptr)
        return;
    try {
        study().setCursor(
            intervalAtUserTime(m_time->text().toStdString(), *study().history(), study().content().import.reading));
        findChild<HistoryStrip*>()->setFocus();
    } catch (const InputError& error) {
        emit study().problem(QString::fromUtf8(error.what()));
    }
}

} // namespace shadowpair
