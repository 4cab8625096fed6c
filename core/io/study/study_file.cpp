#include "core/io/study/study_file.h"

#include "core/controller/revisions.h"
#include "core/history/schedule.h"
#include "core/io/controller/controller_json.h"
#include "core/io/controller/file_kind.h"
#include "core/io/historian/packed_tags.h"
#include "core/io/historian/tag_map_file.h"
#include "core/io/text/files.h"
#include "core/pairing/scaling.h"

#include <QDir>
#include <QFileInfo>
#include <fmt/format.h>

namespace shadowpair {
namespace {

constexpr int newestStudyVersion = 3;

QDir folderOfStudy(const std::string& path) {
    return QFileInfo(QString::fromStdString(path)).absoluteDir();
}

Json variableNameJson(std::optional<VariableRef> variable, const Controller& controller) {
    return variable ? Json(controller.variable(*variable).name) : Json();
}

Json withCausesFrom(Json owner, std::optional<Time> time) {
    if (time)
        owner.add("causes_from", *time);
    return owner;
}

Json overrideJson(const SettingChange& change, const Controller& controller) {
    const Signal& key = change.key;
    Json entry = key.hasVariable() ? Json::object({{"variable", controller.variable(key.variable).name}})
                                   : Json::object({{"subcontroller", key.subcontroller}});
    if (key.isGain())
        entry.add("mv", controller.mvs[key.mv].name);
    return entry.add("field", fieldKey(key.field)).add("value", fieldText(change.value));
}

Json caseJson(const Case& whatIf, const Controller& controller) {
    Json overrides = Json::list();
    Json undone = Json::list();
    for (const SettingChange& change : whatIf.changes)
        if (change.undoesEdit)
            undone.add(Json::object({{"signal", signalName(change.key, controller)}, {"time", change.period.from}}));
        else
            overrides.add(overrideJson(change, controller));
    return Json::object({{"overrides", overrides},
                         {"undone_edits", undone},
                         {"amendments", scheduleToJson(whatIf.amendments, controller)}});
}

Json reportOptionsJson(const ReportOptions& options) {
    Json leftOut = Json::list();
    for (const ReportPart part : options.leftOut)
        leftOut.add(reportPartNames()[static_cast<std::size_t>(part)]);
    return Json::object({{"title", options.title}, {"author", options.author}, {"left_out", leftOut}});
}

Json serverAddressJson(const ServerAddress& address) {
    return Json::object({{"kind", address.kind == ServerKind::Pi ? "pi" : "ip21"},
                         {"url", address.url},
                         {"server", address.server},
                         {"user", address.user},
                         {"ca_file", address.caFile}});
}

ServerAddress serverAddressFromJson(const Json& json) {
    return {static_cast<ServerKind>(json.at("kind").choice({"pi", "ip21"})), json.at("url").text(),
            json.textOr("server"), json.textOr("user"), json.textOr("ca_file")};
}

Json absentJson(const Controller& controller) {
    Json names = Json::list();
    for (const VariableRef ref : controller.mvsAndCvs())
        if (controller.site(ref).absent)
            names.add(controller.variable(ref).name);
    return names;
}

void addRevisionsAndCases(Json& root, const StudyContent& content) {
    Json revisions = Json::list();
    for (const auto& [from, name, revised] : content.controller.revisions.all())
        revisions.add(Json::object({{"from", from},
                                    {"name", name},
                                    {"controller", controllerToJson(revised)},
                                    {"absent", absentJson(revised)}}));
    Json cases = Json::list();
    for (const auto& [name, settings] : content.cases)
        cases.add(caseJson(settings, content.controller).add("name", name));
    root.add("absent", absentJson(content.controller)).add("revisions", revisions);
    root.add("cases", cases).add("shown_case", content.shownCase);
}

void addContent(Json& root, const StudyContent& content) {
    const Controller& controller = content.controller;
    Json bookmarks = Json::list();
    for (const Bookmark& mark : content.bookmarks)
        bookmarks.add(withCausesFrom(Json::object({{"time", mark.time},
                                                   {"title", mark.title},
                                                   {"note", mark.note},
                                                   {"variable", variableNameJson(mark.variable, controller)}}),
                                     mark.causesFrom));

    root.add("controller", controllerToJson(controller));
    root.add("tag_map", tagMapToJson(content.import));
    root.add("source", content.source ? Json(sourceName(*content.source)) : Json());
    if (controller.normalisation != Normalisation::Least)
        root.add("normalise", normalisationName(controller.normalisation));
    root.add("what_if", caseJson(content.unnamedCase, controller));
    addRevisionsAndCases(root, content);
    root.add("bookmarks", bookmarks);
    Json notes = Json::list();
    for (const auto& [input, onset, name, note, incidentClass] : content.incidentNotes) {
        Json entry = Json::object({{"input", input}, {"time", onset}, {"name", name}, {"note", note}});
        if (incidentClass)
            entry.add("class", incidentClassName(*incidentClass));
        notes.add(std::move(entry));
    }
    if (!content.incidentNotes.empty())
        root.add("incident_notes", notes);
    if (content.report != ReportOptions())
        root.add("report", reportOptionsJson(content.report));
    if (content.historian)
        root.add("historian", serverAddressJson(*content.historian));
}

Json savedViewJson(const SavedView& view, const Controller& controller) {
    Json json = withCausesFrom(
        Json::object({{"cursor", view.cursor},
                      {"period", view.period ? Json::list().add(view.period->first).add(view.period->second) : Json()},
                      {"selection", variableNameJson(view.selection, controller)},
                      {"page", view.page},
                      {"shortest_event", view.shortestEvent}}),
        view.causesFrom);
    Json pinned = Json::list();
    for (const VariableRef variable : view.pinnedTrends)
        pinned.add(variableNameJson(variable, controller));
    if (!view.pinnedTrends.empty())
        json.add("pinned_trends", pinned);
    return json;
}

VariableRef variableNamedBy(const Json& name, const Controller& controller) {
    return locatedAt(name.where(), [&] { return requireVariable(controller, name.text()); });
}

std::optional<VariableRef> variableAt(const Json& owner, std::string_view key, const Controller& controller) {
    return owner.ifGiven(key, [&](const Json& name) { return variableNamedBy(name, controller); });
}

Signal keyOfOverride(const Json& entry, const Controller& controller) {
    const std::string& key = entry.at("field").text();
    const bool isSwitch = entry.find("subcontroller") != nullptr;
    if (isSwitch || entry.find("mv") != nullptr) {
        const std::string owner =
            isSwitch ? entry.at("subcontroller").text() : entry.at("variable").text() + ":" + entry.at("mv").text();
        const auto signal = parseSignal(owner + "." + key, controller);
        if (!signal || (isSwitch ? signal->field != Field::SubcontrollerOn : !signal->isGain()))
            entry.refuse(
                fmt::format("The controller has no {} {}.", isSwitch ? "switch" : "gain", inQuotes(owner + "." + key)));
        return *signal;
    }
    const VariableRef variable = variableNamedBy(entry.at("variable"), controller);
    const auto field = findField(key);
    if (!field || !hasField(variable.kind, *field))
        entry.refuse(fmt::format("{} has no setting {}.", controller.variable(variable).name, inQuotes(key)));
    return {*field, variable};
}

Case caseFromJson(const Json& json, const Controller& controller) {
    Case whatIf;
    Controller trial = controller;
    if (const Json* amendments = json.find("amendments")) {
        whatIf.amendments = amendmentsFromJson(*amendments, controller);
        locatedAt(amendments->where(), [&] { amend(trial, whatIf.amendments); });
    }
    for (const Json& entry : json.itemsAt("overrides")) {
        SettingChange change{keyOfOverride(entry, trial)};
        locatedAt(entry.where(), [&] {
            change.value = parseField(change.key.field, entry.textOr("value"));
            applyChange(trial, change);
        });
        whatIf.set(change);
    }
    for (const Json& entry : json.itemsAt("undone_edits")) {
        const bool ofRevision = entry.at("signal").text() == signalName({Field::Revision}, controller);
        const auto signal = ofRevision ? Signal{Field::Revision} : parseSignal(entry.at("signal").text(), controller);
        if (!signal || !(ofRevision || isSettingColumn(signal->field)))
            entry.refuse(fmt::format("The controller has no signal {}.", inQuotes(entry.at("signal").text())));
        whatIf.set(SettingChange::undoing(*signal, timeFromJson(entry.at("time"))));
    }
    return whatIf;
}

ReportOptions reportOptionsFromJson(const Json& json) {
    ReportOptions options{json.textOr("title"), json.textOr("author")};
    for (const Json& name : json.itemsAt("left_out"))
        options.leftOut.insert(static_cast<ReportPart>(name.choice(reportPartNames())));
    return options;
}

IncidentClass incidentClassFromJson(const Json& name) {
    return static_cast<IncidentClass>(name.choice({incidentClassNames.begin(), incidentClassNames.end()}));
}

/// Reads the members "controller" and "absent".
Controller revisionFromJson(const Json& owner, const std::string& path, Warnings& warnings) {
    Controller controller = controllerFromJson(owner.at("controller"), path, warnings);
    for (const Json& name : owner.itemsAt("absent"))
        if (const VariableRef ref = variableNamedBy(name, controller); ref.kind != Kind::Ff)
            controller.site(ref).absent = true;
    return controller;
}

Controller modelFromJson(const Json& root, const std::string& path, Warnings& warnings) {
    Controller model = revisionFromJson(root, path, warnings);
    std::vector<Revision> revisions;
    for (const Json& entry : root.itemsAt("revisions")) {
        revisions.push_back(
            {timeFromJson(entry.at("from")), entry.textOr("name"), revisionFromJson(entry, path, warnings)});
        if (const Controller& revised = revisions.back().controller;
            revised.names() != model.names() || revised.variables() != model.variables())
            entry.refuse("A revision must list the same variables as the study's controller, in the same order.");
    }
    std::ranges::stable_sort(revisions, {}, &Revision::from);
    model.revisions = Revisions(std::move(revisions));
    return model;
}

void readCases(const Json& root, StudyContent& content) {
    if (const Json* whatIf = root.find("what_if"))
        content.unnamedCase = caseFromJson(*whatIf, content.controller);
    for (const Json& entry : root.itemsAt("cases"))
        content.addCase(entry.at("name").text(), caseFromJson(entry, content.controller));
    if (const Json* shown = root.find("shown_case")) {
        if (shown->wholeNumber() < 0 || shown->wholeNumber() >= count(content.cases))
            shown->refuse("The study has no such case.");
        content.showCase(shown->wholeNumber());
    }
}

StudyContent contentFromJson(const Json& root, const std::string& path, Warnings& warnings) {
    StudyContent content{modelFromJson(root, path, warnings),
                         root.ifGiven("tag_map", tagMapFromJson).value_or(Import())};
    if (const Json* source = root.find("source")) {
        content.source = parseSource(source->text());
        if (!content.source)
            source->refuse(R"(The source must be "replay", "recorded", "reconciled" or null.)");
    }
    if (const Json* name = root.find("normalise")) {
        const auto normalisation = parseNormalisation(name->text());
        if (!normalisation)
            name->refuse(R"(The scaling must be "least", "largest", "sum" or "price".)");
        content.controller.normalisation = *normalisation;
    }
    readCases(root, content);
    for (const Json& mark : root.itemsAt("bookmarks"))
        content.bookmarks.push_back({timeFromJson(mark.at("time")), mark.textOr("title"), mark.textOr("note"),
                                     variableAt(mark, "variable", content.controller),
                                     mark.ifGiven("causes_from", timeFromJson)});
    std::ranges::stable_sort(content.bookmarks, {}, &Bookmark::time);
    for (const Json& note : root.itemsAt("incident_notes"))
        content.incidentNotes.push_back({note.at("input").text(), timeFromJson(note.at("time")), note.textOr("name"),
                                         note.textOr("note"), note.ifGiven("class", incidentClassFromJson)});
    content.report = root.ifGiven("report", reportOptionsFromJson).value_or(ReportOptions());
    content.historian = root.ifGiven("historian", serverAddressFromJson);
    return content;
}

std::pair<Time, Time> periodFromJson(const Json& json) {
    const std::vector<Json>& ends = json.items();
    if (ends.size() != 2 || timeFromJson(ends[0]) > timeFromJson(ends[1]))
        json.refuse("A period is two times, the earlier first.");
    return {timeFromJson(ends[0]), timeFromJson(ends[1])};
}

SavedView savedViewFromJson(const Json& json, const Controller& controller) {
    std::vector<VariableRef> pinned;
    for (const Json& name : json.itemsAt("pinned_trends"))
        pinned.push_back(variableNamedBy(name, controller));
    return {json.ifGiven("cursor", timeFromJson),
            json.ifGiven("period", periodFromJson),
            variableAt(json, "selection", controller),
            json.textOr("page"),
            std::max(1, json.ifGiven("shortest_event", &Json::wholeNumber).value_or(SavedView().shortestEvent)),
            json.ifGiven("causes_from", timeFromJson),
            std::move(pinned)};
}

} // namespace

bool hasChanged(const HistoryFile& file, const std::string& hash) {
    const std::size_t colon = file.fingerprint.find(':');
    if (colon == std::string::npos)
        return !file.fingerprint.empty() && file.fingerprint != hash;
    // Earlier releases wrote SIZE:HASH, and hashed only a part of a file that was larger than this.
    constexpr qint64 hashedInFull = 8 << 20;
    const qint64 size = QFileInfo(QString::fromStdString(file.path)).size();
    return file.fingerprint.substr(0, colon) != std::to_string(size) ||
           (size <= hashedInFull && file.fingerprint.substr(colon + 1) != hash);
}

bool isStudyPath(const std::string& path) {
    return extensionOf(path) == "shadowpair";
}

std::string writeStudy(const StudyFile& study, const std::string& path) {
    Json root = jsonDocument(studyFormat, newestStudyVersion);
    addContent(root, study.content);
    root.add("view", savedViewJson(study.view, study.content.controller));
    Json files = Json::list();
    for (const HistoryFile& file : study.files) {
        refuseInputAsOutput(path, {file.path});
        const QString absolute = QFileInfo(QString::fromStdString(file.path)).absoluteFilePath();
        files.add(Json::object({{"path", folderOfStudy(path).relativeFilePath(absolute).toStdString()},
                                {"fingerprint", file.fingerprint}}));
    }
    root.add("history_files", files);
    if (study.embedded)
        root.add("embedded_history", tagsToJson(*study.embedded));
    std::string text = root.written();
    writeAtomically(path, text);
    return sha256Of(std::move(text));
}

StudyFile readStudy(const std::string& path, Warnings& warnings, FileHashes* hashes) {
    return readJson(hashes != nullptr ? readBytes(path, *hashes) : readBytes(path), path, warnings,
                    [&](const Json& root) {
                        checkJsonFormat(root, studyFormat, newestStudyVersion);
                        StudyFile study{contentFromJson(root, path, warnings)};
                        if (const Json* view = root.find("view"))
                            study.view = savedViewFromJson(*view, study.content.controller);
                        for (const Json& file : root.itemsAt("history_files")) {
                            const QString place =
                                folderOfStudy(path).absoluteFilePath(QString::fromStdString(file.at("path").text()));
                            study.files.push_back({QDir::cleanPath(place).toStdString(), file.textOr("fingerprint")});
                        }
                        if (const Json* embedded = root.find("embedded_history"))
                            study.embedded = std::make_shared<const TagSet>(tagsFromJson(*embedded));
                        return study;
                    });
}

} // namespace shadowpair
