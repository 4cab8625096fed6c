#include "ui/study/study_view.h"

#include <QAction>
#include <QEvent>

namespace shadowpair {

StudyView::StudyView(Study& study) : m_study(study) {
    connect(&study, &Study::changed, this, &StudyView::invalidate);
}

void StudyView::invalidate(Study::Changes changes) {
    m_pending |= changes;
    if (!isVisible() || m_refreshing)
        return;
    m_refreshing = true;
    while (m_pending != 0)
        refresh(std::exchange(m_pending, {}));
    m_refreshing = false;
}

void StudyView::triggerCommand(const QString& name) const {
    if (auto* command = window()->findChild<QAction*>(name, Qt::FindDirectChildrenOnly))
        command->trigger();
}

bool StudyView::event(QEvent* event) {
    if (event->type() == QEvent::Show)
        invalidate({});
    // Queued, so that the children have their new font and colours by then.
    if (event->type() == QEvent::PaletteChange || event->type() == QEvent::FontChange)
        QMetaObject::invokeMethod(this, [this] { invalidate(); }, Qt::QueuedConnection);
    return QWidget::event(event);
}

} // namespace shadowpair
