#pragma once

#include <QStringList>

namespace shadowpair {

/// Each entry is the files that were opened together, newest first.
QList<QStringList> recentFiles();
/// Puts these files first, and drops any older entry that they start with.
void rememberFiles(const QStringList& paths);
/// Returns a caption such as "unit.json + 2 more".
QString captionOfFiles(const QStringList& paths);

} // namespace shadowpair
