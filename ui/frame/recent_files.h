#pragma once

#include <QStringList>

namespace shadowpair {

/// Each entry is the files that were opened together, newest first.
QList<QStringList> recentFiles();
/// In place of any entry that these files start with.
void rememberFiles(const QStringList& paths);
/// Such as "unit.json + 2 more".
QString captionOfFiles(const QStringList& paths);

} // namespace shadowpair
