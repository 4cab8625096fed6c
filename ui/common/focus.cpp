#include "ui/common/focus.h"

#include "ui/common/theme.h"

#include <QApplication>
#include <QLineEdit>
#include <QPainter>
#include <QPointer>

namespace shadowpair {
namespace {

/// The largest control that Tab can reach, which on a page is its table or plot.
QWidget* mainControlOf(QWidget& pane) {
    QList<QWidget*> controls = pane.findChildren<QWidget*>() << &pane;
    controls.removeIf([](const QWidget* control) {
        return !control->isVisible() || !control->isEnabled() || (control->focusPolicy() & Qt::TabFocus) == 0;
    });
    return controls.isEmpty() ? nullptr : std::ranges::max(controls, {}, [](const QWidget* control) {
        return control->inherits("QTabWidget") ? 0 : control->width() * control->height();
    });
}

} // namespace

void paintFocusFrame(QPainter& painter, const QWidget& widget) {
    if (!widget.hasFocus() || !widget.window()->testAttribute(Qt::WA_KeyboardFocusChange))
        return;
    painter.setPen(QPen(theme::accent(), 2));
    painter.setBrush(Qt::NoBrush);
    painter.drawRect(widget.rect().adjusted(1, 1, -1, -1));
}

void focusNextPane(const QList<QWidget*>& panes, int direction) {
    const auto holder = std::ranges::find_if(
        panes, [](const QWidget* pane) { return pane->isAncestorOf(QApplication::focusWidget()); });
    const qsizetype from = holder == panes.end() ? -direction : holder - panes.begin();
    for (qsizetype step = 1; step <= panes.size(); ++step)
        if (QWidget* target = mainControlOf(*panes[(from + direction * step + panes.size()) % panes.size()])) {
            target->window()->setAttribute(Qt::WA_KeyboardFocusChange);
            target->setFocus(Qt::TabFocusReason);
            return;
        }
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
