#pragma once

// The keyboard's focus: showing it, moving it, and what is being typed under it.

#include <QList>
#include <QString>

class QLineEdit;

class QWidget;

namespace shadowpair {

/// From now on, a ring surrounds whichever control the keyboard has moved to, until the mouse is used.
void ringTheFocus();

/// Moves the focus to the pane after (+1) or before (-1) the one that has it, passing over hidden ones.
void focusNextPane(const QList<QWidget*>& panes, int direction);

/// Makes it the control that gets the focus of its pane, which is otherwise the largest.
void markAsMainControl(QWidget& control);

/// A live history refreshes the pages every second, which must not wipe out a half-typed entry.
void showUnlessTyping(QLineEdit& line, const QString& text);

/// Enters what has been typed into a cell or line and not yet confirmed, as leaving it would.
void commitTyping(const QWidget& window);

} // namespace shadowpair
