#include "core/study/loading.h"

#include "core/controller/revisions.h"
#include "core/io/controller/controller_file.h"
#include "core/io/controller/file_kind.h"
#include "core/io/historian/historian_file.h"
#include "core/io/historian/tag_map_file.h"
#include "core/io/text/files.h"
#include "core/io/text/located.h"

#include <QFileInfo>

#include <utility>

namespace shadowpair {
namespace {

LoadedStudy withController(StudyContent content, LoadedController loaded) {
    replaceController(content, std::move(loaded.controller));
    return {.content = std::move(content),
            .hashes = std::move(loaded.hashes),
            .connections = std::move(loaded.connections),
            .onlyGains = loaded.lacksSettings,
            .warnings = std::move(loaded.warnings),
            .withoutValue = std::move(loaded.withoutValue),
            .columns = std::move(loaded.columns)};
}

std::string fileNameOf(const std::string& path) {
    return QFileInfo(QString::fromStdString(path)).fileName().toStdString();
}

/// A file of gains doesn't say which inputs are feedforwards either.
void keepSettingsOf(const Controller& earlier, Controller& gainsOnly) {
    for (const Ff& ff : earlier.ffs)
        if (const auto ref = gainsOnly.find(ff.name); ref && ref->kind == Kind::Mv)
            gainsOnly.switchInputKind(*ref);
    for (const VariableRef ref : gainsOnly.variables())
        if (const auto old = earlier.find(gainsOnly.variable(ref).name); old && old->kind == ref.kind)
            for (const Field field : fieldsOf(ref.kind))
                setField(gainsOnly, ref, field, getField(earlier, *old, field));
    gainsOnly.switchedOff = earlier.switchedOff;
    gainsOnly.currency = earlier.currency;
    gainsOnly.intervalSeconds = earlier.intervalSeconds;
}

} // namespace

LoadedStudy loadControllerFiles(const std::vector<std::string>& paths, const std::string& encoding,
                                const TableColumns& choices) {
    return withController({}, readController(paths, encoding, choices));
}

LoadedStudy loadStudyFile(const std::string& path) {
    LoadedStudy study;
    StudyFile file = readStudy(path, study.warnings, &study.hashes);
    study.data.linked = file.files;
    std::ranges::transform(file.files, std::back_inserter(study.data.paths), &HistoryFile::path);
    study.data.tags = file.embedded;
    study.content = std::move(file.content);
    study.view = file.view;
    return study;
}

LoadedStudy amendStudy(StudyContent content, const std::vector<std::string>& paths, const std::string& encoding,
                       const TableColumns& choices) {
    LoadedController amended = amendController(content.controller, paths, encoding, choices);
    return withController(std::move(content), std::move(amended));
}

Controller loadRevisedController(const std::string& path, const std::string& encoding, const Controller& earlier,
                                 Warnings& warnings, FileHashes& hashes) {
    // A file of settings has no gains, and is laid over the earlier model.
    Controller alone = earlier;
    alone.revisions = {};
    LoadedController loaded = kindOfFile(path) == FileKind::Settings ? amendController(alone, {path}, encoding)
                                                                     : readController({path}, encoding);
    if (loaded.lacksSettings) {
        keepSettingsOf(earlier, loaded.controller);
        std::erase(loaded.warnings, onlyGainsWarning);
    }
    warnings.insert(warnings.end(), loaded.warnings.begin(), loaded.warnings.end());
    hashes.merge(loaded.hashes);
    if (std::ranges::none_of(loaded.controller.mvs, [&](const Mv& mv) { return earlier.find(mv.name).has_value(); }))
        throw InputError({path}, "It has none of the controller's MVs. Variables are matched by name.");
    return std::move(loaded.controller);
}

void addRevisionFile(StudyContent& content, const std::string& path, Time from, const std::string& encoding,
                     Warnings& warnings, FileHashes& hashes) {
    Controller model = content.controller;
    const auto before =
        std::ranges::count_if(model.revisions.all(), [&](const Revision& other) { return other.from < from; });
    Controller revised =
        loadRevisedController(path, encoding, revisionOf(model, static_cast<int>(before)), warnings, hashes);
    locatedAt({path}, [&] { addRevision(model, {from, fileNameOf(path), std::move(revised)}); });
    replaceController(content, std::move(model));
}

int addCaseOfFile(StudyContent& content, const std::string& path, const std::string& encoding, Warnings& warnings,
                  FileHashes& hashes) {
    Controller model = content.controller;
    const Controller given =
        loadRevisedController(path, encoding, revisionOf(model, revisionCount(model) - 1), warnings, hashes);
    Case settings{locatedAt({path}, [&] { return changesToRun(model, given); })};
    replaceController(content, std::move(model));
    return content.addCase(fileNameOf(path), std::move(settings));
}

Import loadTagMap(const std::string& path, Warnings& warnings, FileHashes& hashes) {
    return parseTagMapJson(readBytes(path, hashes), path, warnings);
}

std::vector<std::string> movedFilesOf(const HistoryData& data) {
    std::vector<std::string> moved;
    for (const HistoryFile& file : data.linked)
        if (!QFileInfo(QString::fromStdString(file.path)).isFile())
            moved.push_back(file.path);
    return moved;
}

void loadHistory(LoadedStudy& study, Hashing hashing, Progress& progress) {
    HistoryData& data = study.data;
    Import& import = study.content.import;
    if (!data.tags)
        data.tags = std::make_shared<const TagSet>(
            readTags(data.paths, import.reading, progress, study.content.controller.names(),
                     hashing == Hashing::Always || !data.linked.empty() ? &data.hashes : nullptr));
    for (const HistoryFile& file : std::exchange(data.linked, {}))
        if (hasChanged(file, data.hashOf(file.path)))
            study.warnings.push_back(
                describe({file.path},
                         "The file has changed since the study was saved, so the answers may differ from its notes."));
    // A .ccf names plant tags for all its limits and costs, of which a history may have any or none.
    for (const auto& connection : study.connections.tags)
        if (std::ranges::any_of(data.tags->tags,
                                [&](const Tag& tag) { return equalIgnoringCase(tag.name, connection.second); }))
            import.map.tags.insert(connection);
    study.connections = {};
}

Period savedPeriod(const SavedView& view, const History& history) {
    const Period saved = view.period ? Period{history.intervalAt(view.period->first - 1) + 1,
                                              history.intervalAt(view.period->second) + 1}
                                     : Period{};
    return saved.length() > 0 ? saved : history.whole();
}

int savedCursor(const SavedView& view, const History& history, Period period) {
    return view.cursor ? std::max(0, history.intervalAt(*view.cursor)) : period.end - 1;
}

} // namespace shadowpair
