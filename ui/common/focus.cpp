#include "ui/common/focus.h"

#include <QApplication>
#include <QFocusEvent>
#include <QFocusFrame>
#include <QLineEdit>
#include <QPointer>

namespace shadowpair {
namespace {

class FocusRing : public QObject {
public:
    using QObject::QObject;

protected:
    bool eventFilter(QObject* watched, QEvent* event) override {
        if (event->type() == QEvent::MouseButtonPress && std::exchange(m_byKeys, false))
            surround(nullptr);
        if (event->type() != QEvent::FocusIn || !watched->isWidgetType())
            return false;
        const Qt::FocusReason reason = dynamic_cast<const QFocusEvent&>(*event).reason();
        m_byKeys |=
            reason == Qt::TabFocusReason || reason == Qt::BacktabFocusReason || reason == Qt::ShortcutFocusReason;
        // Menus mark their own place.
        surround(m_byKeys && !watched->inherits("QMenuBar") && !watched->inherits("QMenu") ? QApplication::focusWidget()
                                                                                           : nullptr);
        return false;
    }

private:
    void surround(QWidget* widget) {
        if (!m_frame && widget != nullptr)
            m_frame = new QFocusFrame(widget->window());
        if (m_frame)
            m_frame->setWidget(widget);
    }

    QPointer<QFocusFrame> m_frame; ///< it moves into the focused widget's window, and ends with it
    bool m_byKeys = false;
};

constexpr const char* mainControlProperty = "mainControl";

/// Returns the marked control, or else the largest control that Tab can reach, which on a page is its table or plot.
QWidget* mainControlOf(QWidget& pane) {
    QList<QWidget*> controls = pane.findChildren<QWidget*>() << &pane;
    controls.removeIf([](const QWidget* control) {
        return !control->isVisible() || !control->isEnabled() || (control->focusPolicy() & Qt::TabFocus) == 0;
    });
    return controls.isEmpty() ? nullptr : std::ranges::max(controls, {}, [](const QWidget* control) {
        return std::pair(control->property(mainControlProperty).toBool(),
                         control->inherits("QTabWidget") ? 0 : control->width() * control->height());
    });
}

} // namespace

void ringTheFocus() {
    qApp->installEventFilter(new FocusRing(qApp));
}

void focusNextPane(const QList<QWidget*>& panes, int direction) {
    const auto focused = std::ranges::find_if(
        panes, [](const QWidget* pane) { return pane->isAncestorOf(QApplication::focusWidget()); });
    const qsizetype from = focused == panes.end() ? -direction : focused - panes.begin();
    for (qsizetype step = 1; step <= panes.size(); ++step)
        if (QWidget* target = mainControlOf(*panes[(from + direction * step + panes.size()) % panes.size()])) {
            target->window()->setAttribute(Qt::WA_KeyboardFocusChange);
            target->setFocus(Qt::TabFocusReason);
            return;
        }
}

void markAsMainControl(QWidget& control) {
    control.setProperty(mainControlProperty, true);
}

void showUnlessTyping(QLineEdit& line, const QString& text) {
    if ((!line.hasFocus() || !line.isModified()) && line.text() != text)
        line.setText(text);
}

void commitTyping(const QWidget& window) {
    auto* line = qobject_cast<QLineEdit*>(window.focusWidget());
    if (line == nullptr || !line->isModified())
        return;
    // A cell's editor closes on losing the focus, which then goes to its table.
    const QPointer<QWidget> around = line->parentWidget();
    line->clearFocus();
    if (QWidget* back = line->isVisible() ? line : around.data())
        back->setFocus();
}

} // namespace shadowpair
