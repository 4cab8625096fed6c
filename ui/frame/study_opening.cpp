#include "ui/frame/study_opening.h"

#include "ui/common/file_dialogs.h"
#include "ui/common/qt_text.h"

#include <QDir>
#include <QMessageBox>
#include <QPushButton>

namespace shadowpair {

bool locateMovedFiles(Opening& opening, QWidget* parent) {
    std::vector<std::string>& paths = opening.loaded.data.paths;
    std::optional<QDir> folder; // where the last one was found, and so probably the next
    for (const HistoryFile& moved : opening.loaded.movedFiles) {
        const QString name = QFileInfo(qt(moved.path)).fileName();
        QString found = folder && folder->exists(name) ? folder->filePath(name) : QString();
        while (found.isEmpty()) {
            QMessageBox box(QMessageBox::Question, "ShadowPair", {}, QMessageBox::Cancel, parent);
            box.setTextFormat(Qt::PlainText);
            box.setText("The study's history is no longer at " + QDir::toNativeSeparators(qt(moved.path)) + ".");
            const QAbstractButton* locate = box.addButton("&Find it…", QMessageBox::AcceptRole);
            const QAbstractButton* without = box.addButton("Open &without a history", QMessageBox::DestructiveRole);
            box.exec();
            if (box.clickedButton() != locate) {
                paths.clear();
                return box.clickedButton() == without;
            }
            found = askOpenPaths(parent, "Find " + name, "All files (*)").value(0);
        }
        folder = QFileInfo(found).dir();
        std::ranges::replace(paths, moved.path, found.toStdString());
        opening.differsFromFile = true;
        findMovedFiles({.files = {{found.toStdString(), moved.fingerprint}}}, opening.loaded.warnings);
    }
    return true;
}

void restoreView(Study& study, const SavedView& view) {
    study.timeCursor().select(view.selection);
    study.results().setShortestEvent(view.shortestEvent);
    const History* history = study.results().history();
    if (history == nullptr)
        return;
    study.timeCursor().moveTo(savedCursor(view, *history, history->whole()));
    study.timeCursor().setPeriod(savedPeriod(view, *history));
}

} // namespace shadowpair
