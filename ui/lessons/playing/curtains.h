#pragma once

#include "core/io/study/lesson_file.h"

#include <QPointer>
#include <QWidget>

namespace shadowpair::lessons {

/// Covers whatever in a window would state the answer to an open question.
class Curtains : public QObject {
public:
    using QObject::QObject;

    void drawFor(const LessonStep& step, QWidget& window);
    void open();

protected:
    /// A covered widget would still show its tooltips.
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    QList<QPointer<QWidget>> m_covered;
    QPointer<QWidget> m_window;
};

/// Returns the object name of every widget that some question covers.
QStringList coverableParts();

} // namespace shadowpair::lessons
