#include "ui/frame/opener.h"

#include "core/history/tag_proposals.h"
#include "core/io/controller/controller_file.h"
#include "core/io/controller/file_kind.h"
#include "core/io/study/examples.h"
#include "core/io/text/encoding.h"
#include "ui/frame/study_opening.h"
#include "ui/import/import_dialog.h"

#include <QFileInfo>

namespace shadowpair {
namespace {

using FilesByKind = std::map<FileKind, std::vector<std::string>>;

void readControllerFiles(FilesByKind& files, bool studyIsOpen, Opening& opening) {
    std::vector<std::string> paths;
    for (const FileKind kind : {FileKind::Controller, FileKind::Gains, FileKind::Settings})
        paths.insert(paths.end(), files[kind].begin(), files[kind].end());
    if (paths.empty())
        return;
    opening.amendsModel = studyIsOpen && paths == files[FileKind::Settings];
    opening.replacesStudy = !opening.amendsModel;
    opening.loaded = opening.amendsModel ? amendStudy(opening.loaded.content, paths) : loadControllerFiles(paths, {});
    // The pages say this for as long as it is true, which a warning would outlast.
    std::erase(opening.loaded.warnings, onlyGainsWarning);
}

/// Reads all but the history.
Opening prepare(const QStringList& paths, const std::optional<StudyContent>& current) {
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
    readControllerFiles(files, current.has_value(), opening);
    if (!current && !opening.replacesStudy)
        throw InputError({paths.front().toStdString()},
                         "This is not a controller. If it is a history, open the controller first, or both together.");
    StudyContent& content = loaded.content;
    const bool ownImport = !opening.replacesStudy && content.import != Import();
    const auto remembered =
        ownImport || files[FileKind::History].empty() ? std::nullopt : rememberedImport(content.controller);
    content.import = remembered.value_or(content.import);
    for (const std::string& path : files[FileKind::TagMap])
        content.import = loadTagMap(path, loaded.warnings);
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
    if (data.tags)
        return false;
    const bool undecided = mayAsk && opening.studyPath.isEmpty();
    try {
        loadHistory(opening.loaded, progress);
    } catch (const EncodingQuestion&) {
        if (!mayAsk)
            throw;
        opening.differsFromFile = !opening.studyPath.isEmpty();
        return true;
    } catch (const InputError& error) {
        // Choices made for an earlier file may not suit this one.
        if (!undecided ||
            (dynamic_cast<const DateOrderQuestion*>(&error) == nullptr && content.import.reading == ReadOptions()))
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

void Opener::open(const QStringList& paths, bool withDialog) {
    if (paths.isEmpty())
        return;
    m_job.start([paths, current = m_study.document().isOpen()
                                      ? std::optional(m_study.document().content())
                                      : std::nullopt](Progress&) { return prepare(paths, current); },
                [this, withDialog](Opening opening) {
                    opening.asks = withDialog && !opening.loaded.data.paths.empty();
                    if ((!opening.replacesStudy || m_mayReplace()) &&
                        (m_dialogParent == nullptr || locateMovedFiles(opening, m_dialogParent)))
                        finish(std::move(opening));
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
        ask(opening);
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
                    read.loaded.data = {};
                    read.loaded.warnings.push_back(std::string("Opened without its history. ") + error.what());
                }
                return read;
            },
            [this](const Opening& read) { read.asks ? ask(read) : publish(read); });
    }
}

void Opener::ask(const Opening& opening) {
    const LoadedStudy& loaded = opening.loaded;
    auto* dialog = new ImportDialog(std::make_unique<ImportDraft>(loaded.content.controller, loaded.data.paths,
                                                                  loaded.content.import, loaded.data.tags),
                                    m_dialogParent);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    connect(dialog, &QDialog::accepted, this, [this, dialog, opening] {
        Opening confirmed = opening;
        confirmed.asks = false;
        confirmed.loaded.content.import = dialog->draft().import();
        confirmed.loaded.data.tags = dialog->draft().tags();
        rememberImport(confirmed.loaded.content.controller, confirmed.loaded.content.import);
        finish(std::move(confirmed));
    });
    dialog->open();
}

void Opener::publish(const Opening& opening) {
    const LoadedStudy& loaded = opening.loaded;
    if (opening.replacesStudy) {
        m_study.open(loaded, opening.evaluation);
        if (loaded.view)
            restoreView(m_study, *loaded.view);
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
    if (opening.replacesStudy)
        m_controllerFiles.clear();
    for (const QString& path : opening.paths)
        if (std::ranges::count(loaded.data.paths, path.toStdString()) == 0)
            m_controllerFiles.push_back(path.toStdString());
    emit opened(opening);
}

} // namespace shadowpair
