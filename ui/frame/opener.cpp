#include "ui/frame/opener.h"

#include "core/history/tag_proposals.h"
#include "core/io/controller/controller_file.h"
#include "core/io/controller/file_kind.h"
#include "core/io/historian/historian_file.h"
#include "core/io/historian/tag_map_file.h"
#include "core/io/study/examples.h"
#include "core/io/text/files.h"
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
    StudyContent& content = opening.opened.content;
    opening.amendsModel = studyIsOpen && paths == files[FileKind::Settings];
    opening.replacesStudy = !opening.amendsModel;
    LoadedController loaded = opening.amendsModel ? amendController(content.controller, paths) : readController(paths);
    if (opening.replacesStudy)
        content = {};
    replaceController(content, std::move(loaded.controller));
    content.import.map.tags.merge(loaded.connections.tags);
    opening.lacksSettings = loaded.lacksSettings;
    // The pages say this for as long as it is true, which a warning would outlast.
    std::erase(loaded.warnings, onlyGainsWarning);
    opening.opened.warnings = std::move(loaded.warnings);
}

/// Reads all but the history.
Opening prepare(const QStringList& paths, const std::optional<StudyContent>& current) {
    Opening opening{.opened = {current.value_or(StudyContent())}};
    FilesByKind files;
    for (const QString& path : paths) {
        opening.paths << QFileInfo(path).absoluteFilePath();
        files[kindOfFile(path.toStdString())].push_back(opening.paths.back().toStdString());
    }
    if (!files[FileKind::Study].empty()) {
        if (paths.size() > 1)
            throw InputError({files[FileKind::Study].front()}, "A study opens alone, without other files.");
        return openingOfStudy(files[FileKind::Study].front());
    }
    readControllerFiles(files, current.has_value(), opening);
    if (!current && !opening.replacesStudy)
        throw InputError({paths.front().toStdString()},
                         "This is not a controller. If it is a history, open the controller first, or both together.");
    StudyContent& content = opening.opened.content;
    const bool ownImport = !opening.replacesStudy && content.import != Import();
    const auto remembered =
        ownImport || files[FileKind::History].empty() ? std::nullopt : rememberedImport(content.controller);
    content.import = remembered.value_or(content.import);
    for (const std::string& path : files[FileKind::TagMap])
        content.import = parseTagMapJson(readBytes(path), path, opening.opened.warnings);
    opening.confirmed = remembered || !files[FileKind::TagMap].empty() ||
                        (ownImport && rememberedImport(content.controller) == content.import);
    opening.opened.data.paths = files[FileKind::History];
    return opening;
}

/// Reads the tags if they are not read yet. Returns whether the user has something to settle before the history can be
/// analysed.
bool readHistory(Opening& opening, bool mayAsk, Progress& progress) {
    const StudyContent& content = opening.opened.content;
    HistoryData& data = opening.opened.data;
    if (data.tags)
        return false;
    try {
        data.tags = std::make_shared<const TagSet>(
            readTags(data.paths, content.import.reading, progress, content.controller.names()));
    } catch (const InputError& error) {
        // Choices made for an earlier file may not suit this one.
        if (!mayAsk ||
            (dynamic_cast<const DateOrderQuestion*>(&error) == nullptr && content.import.reading == ReadOptions()))
            throw;
        return true;
    }
    const TagMap& map = content.import.map;
    return mayAsk && (needsMapping(*data.tags, content.controller, map) ||
                      (!opening.confirmed && proposeTags(*data.tags, content.controller, map, progress).map != map));
}

void reviewData(Opened& opened, Progress& progress) {
    const StudyContent& content = opened.content;
    const HistoryData& data = opened.data;
    const auto history = std::make_shared<const History>(
        bindFiles(*data.tags, data.paths, content.controller, content.import.map, progress));
    if (opened.content.source && !sourcesOf(*history, content.controller).allows(*content.source))
        opened.content.source.reset();
    opened.review = reviewHistory(content.controller, history, content.source, progress);
}

} // namespace

Opener::Opener(Study& study, QWidget* dialogParent) : m_study(study), m_dialogParent(dialogParent) {
    connect(&m_job, &Job::failed, &study, &Study::problem);
}

void Opener::open(const QStringList& paths, bool withDialog) {
    if (paths.isEmpty())
        return;
    m_job.start([paths, current = m_study.isOpen() ? std::optional(m_study.content())
                                                   : std::nullopt](Progress&) { return prepare(paths, current); },
                [this, withDialog](Opening opening) {
                    opening.asks = withDialog && !opening.opened.data.paths.empty();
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
                           .opened = {{std::move(example.controller)}, {{}, example.tags}}};
        },
        [this](Opening opening) { finish(std::move(opening)); });
}

void Opener::openEmpty() {
    if (!m_mayReplace())
        return;
    m_job.cancel();
    publish({.replacesStudy = true, .lacksSettings = true});
}

void Opener::reviseImport() {
    if (m_study.data().tags)
        finish({.asks = true, .opened = {m_study.content(), m_study.data()}});
}

void Opener::finish(Opening opening) {
    if (opening.opened.data.paths.empty() && !opening.opened.data.tags) {
        publish(opening);
    } else if (opening.asks && m_dialogParent != nullptr) {
        ask(opening);
    } else {
        m_job.start(
            [opening = std::move(opening), mayAsk = m_dialogParent != nullptr](Progress& progress) {
                Opening read = opening;
                try {
                    read.asks = readHistory(read, mayAsk && read.studyPath.isEmpty(), progress);
                    if (!read.asks)
                        reviewData(read.opened, progress);
                } catch (const InputError& error) {
                    // A study's controller and notes must not be locked away by a history that has gone bad.
                    if (!mayAsk || read.studyPath.isEmpty())
                        throw;
                    read.opened.data = {};
                    read.opened.warnings.push_back(std::string("Opened without its history. ") + error.what());
                }
                return read;
            },
            [this](const Opening& read) { read.asks ? ask(read) : publish(read); });
    }
}

void Opener::ask(const Opening& opening) {
    const Opened& loaded = opening.opened;
    auto* dialog = new ImportDialog(std::make_unique<ImportDraft>(loaded.content.controller, loaded.data.paths,
                                                                  loaded.content.import, loaded.data.tags),
                                    m_dialogParent);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    connect(dialog, &QDialog::accepted, this, [this, dialog, opening] {
        Opening confirmed = opening;
        confirmed.asks = false;
        confirmed.opened.content.import = dialog->draft().import();
        confirmed.opened.data.tags = dialog->draft().tags();
        rememberImport(confirmed.opened.content.controller, confirmed.opened.content.import);
        finish(std::move(confirmed));
    });
    dialog->open();
}

void Opener::publish(const Opening& opening) {
    const Opened& loaded = opening.opened;
    if (opening.replacesStudy) {
        m_study.open(loaded);
        if (opening.view)
            restoreView(m_study, *opening.view);
    } else {
        m_study.edit("opening a file", [&](StudyContent& content) {
            if (opening.amendsModel)
                replaceController(content, loaded.content.controller);
            if (!loaded.review)
                content.import = loaded.content.import;
            else if (!loaded.content.source)
                content.source.reset();
        });
        if (loaded.review)
            m_study.setHistory(loaded.data, loaded.content.import, *loaded.review);
    }
    if (opening.replacesStudy)
        m_controllerFiles.clear();
    for (const QString& path : opening.paths)
        if (std::ranges::count(loaded.data.paths, path.toStdString()) == 0)
            m_controllerFiles.push_back(path.toStdString());
    emit opened(opening);
}

} // namespace shadowpair
