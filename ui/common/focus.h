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

/// Makes a control the one that takes the focus for its pane. Otherwise the largest control does.
void markAsMainControl(QWidget& control);

/// Sets the text unless the user is typing there, since a live history refreshes the pages every second.
void showUnlessTyping(QLineEdit& line, const QString& text);

/// Enters what has been typed into a cell or line and not yet confirmed, as leaving it would.
void commitTyping(const QWidget& window);

} // namespace shadowpair
