#pragma once

// File dialogs that start where the last one ended.

#include <QStringList>

class QWidget;

namespace shadowpair {

QStringList askOpenPaths(QWidget* parent, const QString& title, const QString& filters);
/// Empty if cancelled. A name without an extension gets that of the chosen filter.
QString askSavePath(QWidget* parent, const QString& title, const QString& suggestedName, const QString& filters);
void showProblem(QWidget* parent, const QString& message);

} // namespace shadowpair
