#include "ui/study/time_edit.h"

#include "core/io/historian/time_text.h"
#include "ui/common/focus.h"
#include "ui/common/layouts.h"

namespace shadowpair {

TimeEdit::TimeEdit(Study& study, const QString& name, const QString& label) : m_study(study) {
    named(this, name, label);
    setAlignment(Qt::AlignCenter);
    setToolTip("Type a time and press Enter.");
    connect(this, &QLineEdit::returnPressed, this, [this, &study] {
        if (study.results().history() == nullptr)
            return;
        study.document().attempt([&] {
            const int interval = intervalAtTyped(study.document(), study.results(), text());
            setModified(false);
            showInterval(interval);
            emit entered(interval);
        });
    });
}

void TimeEdit::showInterval(int interval) {
    setFixedWidth(fontMetrics().horizontalAdvance("30 May 2026 00:00:00") + 12);
    showUnlessTyping(*this, qt(m_study.results().history()->timeWords(interval)));
}

int intervalAtTyped(const StudyDocument& document, const StudyResults& results, const QString& time) {
    return intervalAtUserTime(time.toStdString(), *results.history(), document.content().import.reading);
}

} // namespace shadowpair
