#include "ui/frame/study_opening.h"

#include "ui/common/file_dialogs.h"
#include "ui/common/qt_text.h"

#include <QDir>
#include <QMessageBox>
#include <QPushButton>

namespace shadowpair {

Opening openingOfStudy(const std::string& path) {
    Opening opening{.paths = {qt(path)}, .studyPath = qt(path), .replacesStudy = true, .confirmed = true};
    StudyFile file = readStudy(path, opening.opened.warnings);
    for (const int moved : findMovedFiles(file, opening.opened.warnings))
        opening.movedFiles.push_back(file.files[moved]);
    for (const HistoryFile& history : file.files)
        opening.opened.data.paths.push_back(history.path);
    opening.opened.data.tags = file.embedded;
    opening.opened.content = std::move(file.content);
    opening.view = file.view;
    return opening;
}

bool locateMovedFiles(Opening& opening, QWidget* parent) {
    std::vector<std::string>& paths = opening.opened.data.paths;
    std::optional<QDir> folder; // where the last one was found, and so probably the next
    for (const HistoryFile& moved : opening.movedFiles) {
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
        findMovedFiles({.files = {{found.toStdString(), moved.fingerprint}}}, opening.opened.warnings);
    }
    return true;
}

void restoreView(Study& study, const SavedView& view) {
    study.select(view.selection);
    study.setShortestEvent(view.shortestEvent);
    const History* history = study.history();
    if (history != nullptr && view.cursor)
        study.setCursor(history->intervalAt(*view.cursor));
    if (history != nullptr && view.period)
        study.setPeriod({history->intervalAt(view.period->first), history->intervalAt(view.period->second) + 1});
}

} // namespace shadowpair
