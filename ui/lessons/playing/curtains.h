#pragma once

#include "core/io/study/lesson_file.h"

#include <QPointer>
#include <QWidget>

namespace shadowpair::lessons {

/// A covered part has this property set.
inline constexpr const char* coveredProperty = "covered";

/// Covers whatever in a window would state the answer to an open question.
class Curtains : public QObject {
public:
    using QObject::QObject;

    void drawFor(const LessonStep& step, QWidget& window);
    void open();

protected:
    /// Keeps covered widgets from painting themselves, and from showing their tooltips.
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    QList<QPointer<QWidget>> m_covered;
    QPointer<QWidget> m_window;
};

/// Returns the object name of every widget that some question covers.
QStringList coverableParts();

} // namespace shadowpair::lessons
