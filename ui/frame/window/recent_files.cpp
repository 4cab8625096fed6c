#include "ui/frame/window/recent_files.h"

#include <QFileInfo>
#include <QSettings>

namespace shadowpair {

QList<QStringList> recentFiles() {
    QList<QStringList> entries;
    for (const QVariant& entry : QSettings().value("recentFiles").toList())
        if (!entry.toStringList().isEmpty())
            entries << entry.toStringList();
    return entries;
}

void rememberFiles(const QStringList& paths) {
    constexpr int mostEntries = 8;
    QVariantList entries{QVariant(paths)};
    for (const QStringList& entry : recentFiles())
        if (entry != paths.mid(0, entry.size()) && entries.size() < mostEntries)
            entries << QVariant(entry);
    QSettings().setValue("recentFiles", entries);
}

QString captionOfFiles(const QStringList& paths) {
    QString first = QFileInfo(paths.front()).fileName();
    if (paths.size() == 1)
        return first;
    return first + " + " +
           (paths.size() == 2 ? QFileInfo(paths.back()).fileName() : QString("%1 more").arg(paths.size() - 1));
}

} // namespace shadowpair
