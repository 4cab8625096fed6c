#pragma once

#include "ui/study/study.h"

#include <QLineEdit>

namespace shadowpair {

/// Shows one of the history's times, and takes another that is typed and entered.
class TimeEdit : public QLineEdit {
    Q_OBJECT

public:
    TimeEdit(Study& study, const QString& name, const QString& label);

    void showInterval(int interval);

signals:
    void entered(int interval);

private:
    const Study& m_study;
};

/// Returns the interval at a time as the user writes it. The study must have a history. Throws InputError.
int intervalAtTyped(const StudyDocument& document, const StudyResults& results, const QString& time);

} // namespace shadowpair
