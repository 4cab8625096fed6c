#pragma once

// The keyboard's focus: showing it, moving it, and what is being typed under it.

#include <QList>
#include <QString>

class QLineEdit;
class QPainter;
class QWidget;

namespace shadowpair {

/// For a widget that paints itself. It shows only once the keyboard has been used to move the focus.
void paintFocusFrame(QPainter& painter, const QWidget& widget);

/// Moves the focus to the pane after (+1) or before (-1) the one that has it, passing over hidden ones.
void focusNextPane(const QList<QWidget*>& panes, int direction);

/// A live history refreshes the pages every second, which must not wipe out a half-typed entry.
void showUnlessTyping(QLineEdit& line, const QString& text);

/// Enters what has been typed into a cell or line and not yet confirmed, as leaving it would.
void commitTyping(const QWidget& window);

} // namespace shadowpair
