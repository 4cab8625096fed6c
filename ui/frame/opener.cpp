#include "ui/frame/opener.h"

#include "core/io/controller/controller_file.h"
#include "core/io/controller/file_kind.h"
#include "core/io/historian/historian_file.h"
#include "core/io/historian/tag_map_file.h"
#include "core/io/study/examples.h"
#include "core/io/text/files.h"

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
    readControllerFiles(files, current.has_value(), opening);
    if (!current && !opening.replacesStudy)
        throw InputError({paths.front().toStdString()},
                         "This is not a controller. If it is a history, open the controller first, or both together.");
    for (const std::string& path : files[FileKind::TagMap])
        opening.opened.content.import = parseTagMapJson(readBytes(path), path, opening.opened.warnings);
    opening.opened.data.paths = files[FileKind::History];
    return opening;
}

void reviewData(Opened& opened, Progress& progress) {
    const StudyContent& content = opened.content;
    HistoryData& data = opened.data;
    std::vector<std::string> names;
    for (const VariableRef ref : content.controller.variables())
        names.push_back(content.controller.variable(ref).name);
    if (!data.tags)
        data.tags = std::make_shared<const TagSet>(readTags(data.paths, content.import.reading, progress, names));
    const auto history = std::make_shared<const History>(
        bindFiles(*data.tags, data.paths, content.controller, content.import.map, progress));
    if (opened.content.source && !sourcesOf(*history, content.controller).allows(*content.source))
        opened.content.source.reset();
    opened.review = reviewHistory(content.controller, history, content.source, progress);
}

} // namespace

Opener::Opener(Study& study) : m_study(study) {
    connect(&m_job, &Job::failed, &study, &Study::problem);
}

void Opener::open(const QStringList& paths) {
    if (paths.isEmpty())
        return;
    m_job.start([paths, current = m_study.isOpen() ? std::optional(m_study.content())
                                                   : std::nullopt](Progress&) { return prepare(paths, current); },
                [this](Opening opening) {
                    if (!opening.replacesStudy || m_mayReplace())
                        finish(std::move(opening));
                });
}

void Opener::openExample(const QString& name) {
    if (!m_mayReplace())
        return;
    m_job.start(
        [name](Progress& progress) {
            LoadedExample example = loadExample(name.toStdString(), progress);
            return Opening{.replacesStudy = true, .opened = {{std::move(example.controller)}, {{}, example.tags}}};
        },
        [this](Opening opening) { finish(std::move(opening)); });
}

void Opener::openEmpty() {
    if (!m_mayReplace())
        return;
    m_job.cancel();
    publish({.replacesStudy = true, .lacksSettings = true});
}

void Opener::finish(Opening opening) {
    if (opening.opened.data.paths.empty() && !opening.opened.data.tags) {
        publish(opening);
        return;
    }
    m_job.start(
        [opening = std::move(opening)](Progress& progress) {
            Opening finished = opening;
            reviewData(finished.opened, progress);
            return finished;
        },
        [this](const Opening& finished) { publish(finished); });
}

void Opener::publish(const Opening& opening) {
    const Opened& loaded = opening.opened;
    if (opening.replacesStudy) {
        m_study.open(loaded);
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
    emit opened(opening);
}

} // namespace shadowpair
