#include "ui/frame/opener.h"

#include "core/history/tag_proposals.h"
#include "core/io/controller/controller_file.h"
#include "core/io/controller/file_kind.h"
#include "core/io/study/examples.h"
#include "core/io/text/encoding.h"
#include "core/study/site.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/form_dialog.h"
#include "ui/frame/window/column_dialog.h"
#include "ui/import/import_dialog.h"

#include <QDir>
#include <QFileInfo>
#include <QMessageBox>

namespace shadowpair {
namespace {

/// Asks where each moved history file is now. Returns false if the user gives up.
bool locateMovedFiles(Opening& opening, QWidget* parent) {
    std::vector<std::string>& paths = opening.loaded.data.paths;
    std::optional<QDir> folder; // where the last one was found, and so probably the next
    for (const std::string& moved : movedFilesOf(opening.loaded.data)) {
        const QString name = QFileInfo(qt(moved)).fileName();
        QString found = folder && folder->exists(name) ? folder->filePath(name) : QString();
        while (found.isEmpty()) {
            QMessageBox box(QMessageBox::Question, "ShadowPair", {}, QMessageBox::Cancel, parent);
            box.setTextFormat(Qt::PlainText);
            box.setText("The study's history is no longer at " + QDir::toNativeSeparators(qt(moved)) + ".");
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
        std::ranges::replace(paths, moved, found.toStdString());
        std::ranges::find(opening.loaded.data.linked, moved, &HistoryFile::path)->path = found.toStdString();
        opening.differsFromFile = true;
    }
    return true;
}

void restoreView(StudyResults& results, TimeCursor& cursor, const SavedView& view) {
    cursor.select(view.selection);
    for (const VariableRef variable : view.pinnedTrends)
        cursor.pinTrend(variable, true);
    results.setShortestEvent(view.shortestEvent);
    const History* history = results.history();
    if (history == nullptr)
        return;
    cursor.moveTo(savedCursor(view, *history, history->whole()));
    cursor.setPeriod(savedPeriod(view, *history));
}

using FilesByKind = std::map<FileKind, std::vector<std::string>>;

void readControllerFiles(FilesByKind& files, const std::string& encoding, const TableColumns& choices, bool studyIsOpen,
                         Opening& opening) {
    std::vector<std::string> paths;
    for (const FileKind kind : {FileKind::Controller, FileKind::Gains, FileKind::Settings})
        paths.insert(paths.end(), files[kind].begin(), files[kind].end());
    if (paths.empty())
        return;
    opening.amendsModel = studyIsOpen && paths == files[FileKind::Settings];
    opening.replacesStudy = !opening.amendsModel;
    opening.tables = {paths, encoding,
                      opening.amendsModel ? std::optional(opening.loaded.content.controller) : std::nullopt};
    opening.loaded = opening.amendsModel ? amendStudy(opening.loaded.content, paths, encoding, choices)
                                         : loadControllerFiles(paths, encoding, choices);
    // The pages say this for as long as it is true, which a warning would outlast.
    std::erase(opening.loaded.warnings, onlyGainsWarning);
}

/// Reads every file but the histories. `current` is the open study, if there is one.
Opening prepare(const QStringList& paths, const std::string& encoding, const TableColumns& choices,
                const std::optional<StudyContent>& current) {
    Opening opening{.loaded = {current.value_or(StudyContent())}};
    FilesByKind files;
    for (const QString& path : paths) {
        opening.paths << QFileInfo(path).absoluteFilePath();
        files[kindOfFile(path.toStdString())].push_back(opening.paths.back().toStdString());
    }
    LoadedStudy& loaded = opening.loaded;
    if (!files[FileKind::Study].empty()) {
        if (paths.size() > 1)
            throw InputError({files[FileKind::Study].front()}, "A study opens alone, without other files.");
        loaded = loadStudyFile(files[FileKind::Study].front());
        opening.studyPath = opening.paths.front();
        opening.replacesStudy = opening.confirmed = true;
        return opening;
    }
    readControllerFiles(files, encoding, choices, current.has_value(), opening);
    if (!current && !opening.replacesStudy)
        throw InputError({paths.front().toStdString()},
                         "This is not a controller. If it is a history, open the controller first, or both together.");
    StudyContent& content = loaded.content;
    const bool ownImport = !opening.replacesStudy && content.import != Import();
    const auto remembered =
        ownImport || files[FileKind::History].empty() ? std::nullopt : rememberedImport(content.controller);
    content.import = remembered.value_or(content.import);
    for (const std::string& path : files[FileKind::TagMap])
        content.import = loadTagMap(path, loaded.warnings, loaded.hashes);
    opening.confirmed = remembered || !files[FileKind::TagMap].empty() ||
                        (ownImport && rememberedImport(content.controller) == content.import);
    loaded.data.paths = files[FileKind::History];
    if (loaded.data.empty()) // A history that is opened later may have any of them.
        content.import.map.tags.merge(loaded.connections.tags);
    return opening;
}

/// Reads the tags if they are not read yet. Returns whether the user has something to decide before the history can be
/// analysed. A saved study's import is decided already, unless its files' encoding can no longer be told.
bool readHistory(Opening& opening, bool mayAsk, Progress& progress) {
    const StudyContent& content = opening.loaded.content;
    const HistoryData& data = opening.loaded.data;
    if (data.tags && data.linked.empty())
        return false;
    const bool undecided = mayAsk && opening.studyPath.isEmpty();
    try {
        loadHistory(opening.loaded, Hashing::Always, progress);
    } catch (const EncodingQuestion&) {
        if (!mayAsk)
            throw;
        opening.differsFromFile = !opening.studyPath.isEmpty();
        return true;
    } catch (const InputError& error) {
        // Choices made for an earlier file may not suit this one.
        if (!undecided ||
            (dynamic_cast<const ReadingQuestion*>(&error) == nullptr && content.import.reading == ReadOptions()))
            throw;
        return true;
    }
    const TagMap& map = content.import.map;
    return undecided && (needsMapping(*data.tags, content.controller, map) ||
                         (!opening.confirmed && proposeTags(*data.tags, content.controller, map, progress).map != map));
}

} // namespace

Opener::Opener(Study& study, QWidget* dialogParent) : m_study(study), m_dialogParent(dialogParent) {
    connect(&m_job, &Job::failed, &study, &Study::problem);
}

void Opener::open(const QStringList& paths, bool withDialog, const std::string& encoding, const TableColumns& choices) {
    if (paths.isEmpty())
        return;
    std::vector<std::string> files;
    std::ranges::transform(paths, std::back_inserter(files), &QString::toStdString);
    if (isSite(files)) {
        m_study.document().attempt([&] { emit siteOpened(studiesAmong(files)); });
        return;
    }
    const StudyDocument& document = m_study.document();
    m_job.start(
        [paths, encoding, choices, current = document.isOpen() ? std::optional(document.content()) : std::nullopt,
         mayAsk = m_dialogParent != nullptr](Progress&) {
            try {
                return prepare(paths, encoding, choices, current);
            } catch (const ColumnQuestion& question) {
                if (!mayAsk)
                    throw;
                return Opening{.columnProblem = qt(question.cause() + " Or choose below what each column is."),
                               .loaded = {.columns = question.columns()}};
            } catch (const EncodingQuestion& question) {
                if (!mayAsk)
                    throw;
                return Opening{.paths = paths, .undecodedFile = QString::fromStdString(question.where().file)};
            }
        },
        [this, paths, withDialog, encoding](Opening opening) {
            opening.asks = withDialog && !opening.loaded.data.paths.empty();
            if (opening.undecodedFile)
                askForEncoding(opening, withDialog);
            else if (opening.columnProblem ||
                     (m_dialogParent != nullptr && std::ranges::any_of(opening.loaded.columns, &TableColumn::doubtful)))
                frame::askForColumns(
                    opening.loaded.columns,
                    opening.columnProblem.value_or("The columns in bold have numbers, but their titles are not "
                                                   "understood. Choose what they are, or leave them unread."),
                    m_dialogParent, [this, paths, withDialog, encoding](const TableColumns& chosen) {
                        open(paths, withDialog, encoding, chosen);
                    });
            else if ((!opening.replacesStudy || m_mayReplace()) &&
                     (m_dialogParent == nullptr || locateMovedFiles(opening, m_dialogParent)))
                finish(std::move(opening));
        });
}

void Opener::addToHistory(const QStringList& paths) {
    if (paths.isEmpty())
        return;
    QStringList all;
    for (const std::string& path : m_study.document().data().paths)
        all << qt(path);
    if (all.isEmpty())
        throw InputError("This history is an example's, or is stored inside its study, so no file can be added to it. "
                         "Open all its historian files together with Open history, which keeps the notes.");
    for (const QString& path : paths)
        all << QFileInfo(path).absoluteFilePath();
    all.removeDuplicates();
    open(all);
}

void Opener::askForEncoding(const Opening& opening, bool withDialog) {
    auto* dialog =
        new FormDialog("encodingDialog", "Choose an encoding",
                       QFileInfo(*opening.undecodedFile).fileName() +
                           " can't be read as text. Choose the encoding that it was saved in, or save it as UTF-8.",
                       m_dialogParent);
    auto* encodings = dialog->add("fileEncoding", "&Encoding", new QComboBox);
    for (const std::string& name : encodingNames())
        encodings->addItem(qt(name));
    dialog->run("Open", [this, paths = opening.paths, withDialog, encodings] {
        open(paths, withDialog, encodings->currentText().toStdString());
    });
}

void Opener::reviseColumns() {
    if (m_columns.empty())
        throw InputError("No variables table was opened for this study. Open one, and its columns can be chosen here.");
    const QString remark =
        "The files are read again, in place of any later edits of the controller. This can be undone.";
    frame::askForColumns(m_columns, remark, m_dialogParent, [this](const TableColumns& chosen) {
        const auto& [paths, encoding, base] = m_tables;
        Opening opening{.amendsModel = true, .tables = m_tables};
        opening.loaded =
            base ? amendStudy({*base}, paths, encoding, chosen) : loadControllerFiles(paths, encoding, chosen);
        opening.loaded.content.import = m_study.document().content().import;
        publish(opening);
    });
}

void Opener::openExample(const QString& name) {
    if (!m_mayReplace())
        return;
    m_job.start(
        [name](Progress& progress) {
            LoadedExample example = loadExample(name.toStdString(), progress);
            return Opening{.example = name,
                           .replacesStudy = true,
                           .loaded = {{std::move(example.controller)}, {{}, example.tags}}};
        },
        [this](Opening opening) { finish(std::move(opening)); });
}

void Opener::openEmpty() {
    if (!m_mayReplace())
        return;
    m_job.cancel();
    publish({.replacesStudy = true, .loaded = {.onlyGains = true}});
}

void Opener::reviseImport() {
    if (m_study.document().data().tags)
        finish({.asks = true, .loaded = {m_study.document().content(), m_study.document().data()}});
}

void Opener::finish(Opening opening) {
    if (opening.loaded.data.empty()) {
        publish(opening);
    } else if (opening.asks && m_dialogParent != nullptr) {
        confirmImport(opening);
    } else {
        m_job.start(
            [opening = std::move(opening), mayAsk = m_dialogParent != nullptr](Progress& progress) {
                Opening read = opening;
                try {
                    read.asks = readHistory(read, mayAsk, progress);
                    if (!read.asks)
                        read.evaluation = evaluateNewHistory(read.loaded, progress);
                } catch (const InputError& error) {
                    // A study's controller and notes must not be locked away by a history that has gone bad.
                    if (!mayAsk || read.studyPath.isEmpty())
                        throw;
                    read.loaded.data = {.linked = opening.loaded.data.linked};
                    read.loaded.warnings.push_back("Opened without its history. " + error.asWarning());
                }
                return read;
            },
            [this](const Opening& read) { read.asks ? confirmImport(read) : publish(read); });
    }
}

void Opener::confirmImport(const Opening& opening) {
    askForImport(opening.loaded, m_dialogParent, [this, opening](const LoadedStudy& decided) {
        Opening confirmed = opening;
        confirmed.asks = false;
        confirmed.loaded = decided;
        finish(std::move(confirmed));
    });
}

void Opener::publish(const Opening& opening) {
    const LoadedStudy& loaded = opening.loaded;
    if (opening.replacesStudy) {
        m_controllerFiles.clear();
        m_hashes.clear();
        m_study.open(loaded, opening.evaluation);
        if (loaded.view)
            restoreView(m_study.results(), m_study.timeCursor(), *loaded.view);
    } else {
        m_study.document().edit("opening a file", [&](StudyContent& content) {
            if (opening.amendsModel)
                replaceController(content, loaded.content.controller);
            if (!opening.evaluation)
                content.import = loaded.content.import;
            else if (!loaded.content.source)
                content.source.reset();
        });
        if (opening.evaluation)
            m_study.setHistory(*opening.evaluation);
    }
    if (opening.replacesStudy || opening.amendsModel) {
        m_tables = opening.tables;
        m_columns = loaded.columns;
    }
    for (const QString& path : opening.paths)
        if (std::ranges::count(loaded.data.paths, path.toStdString()) == 0)
            m_controllerFiles.push_back(path.toStdString());
    for (const auto& [path, hash] : loaded.hashes)
        m_hashes[path] = hash;
    emit opened(opening);
}

} // namespace shadowpair
