#pragma once

// File dialogs that start where the last one ended.

#include <QStringList>

#include <functional>

class QWidget;

namespace shadowpair {

QStringList askOpenPaths(QWidget* parent, const QString& title, const QString& filters);
/// Returns the one folder that was chosen, or none.
QStringList askForFolder(QWidget* parent, const QString& title);
/// Returns an empty path if the user cancels. A name without an extension gets that of the chosen filter.
QString askSavePath(QWidget* parent, const QString& title, const QString& suggestedName, const QString& filters);
/// Shows an InputError from `act` in a message box.
void reportingProblems(QWidget* parent, const std::function<void()>& act);

} // namespace shadowpair
