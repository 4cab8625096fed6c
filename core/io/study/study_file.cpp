#include "core/io/study/study_file.h"

#include "core/history/schedule.h"
#include "core/io/controller/controller_json.h"
#include "core/io/controller/file_kind.h"
#include "core/io/historian/tag_map_file.h"
#include "core/io/study/study_file/embedded_history.h"
#include "core/io/text/encoding.h"
#include "core/io/text/files.h"
#include "core/pairing/scaling.h"

#include <QDir>

#include <fmt/format.h>

namespace shadowpair {
namespace {

constexpr int newestStudyVersion = 2;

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

std::optional<Time> causesFromIn(const Json& owner) {
    const Json* time = owner.find("causes_from");
    return time != nullptr ? std::optional(timeFromJson(*time)) : std::nullopt;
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
    root.add("what_if", caseJson(content.whatIf, controller));
    root.add("bookmarks", bookmarks);
    Json notes = Json::list();
    for (const auto& [input, onset, name, note] : content.incidentNotes)
        notes.add(Json::object({{"input", input}, {"time", onset}, {"name", name}, {"note", note}}));
    if (!content.incidentNotes.empty())
        root.add("incident_notes", notes);
}

Json savedViewJson(const SavedView& view, const Controller& controller) {
    return withCausesFrom(
        Json::object({{"cursor", view.cursor},
                      {"period", view.period ? Json::list().add(view.period->first).add(view.period->second) : Json()},
                      {"selection", variableNameJson(view.selection, controller)},
                      {"page", view.page},
                      {"shortest_event", view.shortestEvent}}),
        view.causesFrom);
}

class StudyReader {
public:
    StudyReader(const std::string& path, Warnings& warnings) : m_path(path), m_warnings(warnings) {}

    StudyFile read(const Json& root) {
        checkJsonFormat(root, studyFormat, newestStudyVersion);
        expect(root, {"format", "version", "controller", "tag_map", "source", "what_if", "bookmarks", "view",
                      "history_files", "embedded_history", "incident_notes", "normalise"});
        LoadedController loaded = controllerFromJson(root.at("controller"), m_path);
        m_warnings.insert(m_warnings.end(), loaded.warnings.begin(), loaded.warnings.end());
        m_study.content.controller = std::move(loaded.controller);
        if (const Json* map = root.find("tag_map"))
            m_study.content.import = tagMapFromJson(*map, m_path, m_warnings);
        if (const Json* source = root.find("source"))
            readSource(*source);
        if (const Json* name = root.find("normalise"))
            readNormalisation(*name);
        if (const Json* whatIf = root.find("what_if"))
            readWhatIf(*whatIf);
        for (const Json& bookmark : listIn(root, "bookmarks"))
            readBookmark(bookmark);
        std::ranges::stable_sort(m_study.content.bookmarks, {}, &Bookmark::time);
        for (const Json& note : listIn(root, "incident_notes")) {
            expect(note, {"input", "time", "name", "note"});
            m_study.content.incidentNotes.push_back(
                {note.at("input").text(), timeFromJson(note.at("time")), note.textOr("name"), note.textOr("note")});
        }
        if (const Json* view = root.find("view"))
            readView(*view);
        for (const Json& file : listIn(root, "history_files"))
            readFile(file);
        if (const Json* embedded = root.find("embedded_history"))
            m_study.embedded = std::make_shared<const TagSet>(tagsFromJson(*embedded, m_path, m_warnings));
        return std::move(m_study);
    }

private:
    static std::span<const Json> listIn(const Json& owner, std::string_view key) {
        const Json* list = owner.find(key);
        return list != nullptr ? list->items() : std::span<const Json>();
    }

    void expect(const Json& json, const std::vector<std::string>& keys) {
        json.warnOfUnknownKeys(keys, m_path, m_warnings);
    }

    VariableRef variableOf(const Json& name) const {
        return locatedAt(name.where(), [&] { return requireVariable(m_study.content.controller, name.text()); });
    }

    void readSource(const Json& json) {
        m_study.content.source = parseSource(json.text());
        if (!m_study.content.source)
            json.refuse(R"(The source must be "replay", "recorded", "reconciled" or null.)");
    }

    void readNormalisation(const Json& json) {
        if (const auto normalisation = parseNormalisation(json.text()))
            m_study.content.controller.normalisation = *normalisation;
        else
            json.refuse(R"(The scaling must be "least", "largest", "sum" or "price".)");
    }

    Signal keyOfOverride(const Json& entry, const Controller& controller) {
        expect(entry, {"variable", "subcontroller", "mv", "field", "value"});
        const std::string& key = entry.at("field").text();
        const bool isSwitch = entry.find("subcontroller") != nullptr;
        if (isSwitch || entry.find("mv") != nullptr) {
            const std::string owner =
                isSwitch ? entry.at("subcontroller").text() : entry.at("variable").text() + ":" + entry.at("mv").text();
            const auto signal = parseSignal(owner + "." + key, controller);
            if (!signal || (isSwitch ? signal->field != Field::SubcontrollerOn : !signal->isGain()))
                entry.refuse(fmt::format("The controller has no {} {}.", isSwitch ? "switch" : "gain",
                                         inQuotes(owner + "." + key)));
            return *signal;
        }
        const VariableRef variable = variableOf(entry.at("variable"));
        const auto field = findField(key);
        if (!field || !hasField(variable.kind, *field))
            entry.refuse(fmt::format("{} has no setting {}.", controller.variable(variable).name, inQuotes(key)));
        return {*field, variable};
    }

    void readWhatIf(const Json& json) {
        expect(json, {"overrides", "undone_edits", "amendments"});
        Case& whatIf = m_study.content.whatIf;
        Controller trial = m_study.content.controller;
        for (const Json& item : listIn(json, "amendments")) {
            const ScheduleEntry entry = scheduleEntryFromJson(item);
            whatIf.amendments.push_back(locatedAt(entry.where, [&] {
                return entry.period.always() ? parseChange(trial, entry.setting + "=" + entry.value)
                                             : parseScheduled(trial, entry.setting, entry.value, entry.period);
            }));
        }
        if (const Json* amendments = json.find("amendments"))
            locatedAt(amendments->where(), [&] { amend(trial, whatIf.amendments); });
        for (const Json& entry : listIn(json, "overrides")) {
            SettingChange change{keyOfOverride(entry, trial)};
            locatedAt(entry.where(), [&] {
                change.value = parseField(change.key.field, entry.textOr("value"));
                applyChange(trial, change);
            });
            whatIf.set(change);
        }
        for (const Json& entry : listIn(json, "undone_edits")) {
            expect(entry, {"signal", "time"});
            const auto signal = parseSignal(entry.at("signal").text(), m_study.content.controller);
            if (!signal || !isSettingColumn(signal->field))
                entry.refuse(fmt::format("The controller has no signal {}.", inQuotes(entry.at("signal").text())));
            whatIf.set(SettingChange::undoing(*signal, timeFromJson(entry.at("time"))));
        }
    }

    void readBookmark(const Json& json) {
        expect(json, {"time", "title", "note", "variable", "causes_from"});
        Bookmark mark{timeFromJson(json.at("time")), json.textOr("title"), json.textOr("note")};
        if (const Json* variable = json.find("variable"))
            mark.variable = variableOf(*variable);
        mark.causesFrom = causesFromIn(json);
        m_study.content.bookmarks.push_back(std::move(mark));
    }

    void readView(const Json& json) {
        expect(json, {"cursor", "period", "selection", "page", "shortest_event", "causes_from"});
        SavedView& view = m_study.view;
        if (const Json* cursor = json.find("cursor"))
            view.cursor = timeFromJson(*cursor);
        if (const Json* period = json.find("period")) {
            const std::vector<Json>& ends = period->items();
            if (ends.size() != 2 || timeFromJson(ends[0]) > timeFromJson(ends[1]))
                period->refuse("A period is two times, the earlier first.");
            view.period = {timeFromJson(ends[0]), timeFromJson(ends[1])};
        }
        if (const Json* selection = json.find("selection"))
            view.selection = variableOf(*selection);
        view.page = json.textOr("page");
        view.causesFrom = causesFromIn(json);
        if (const Json* shortest = json.find("shortest_event"))
            view.shortestEvent = std::max(1, shortest->wholeNumber());
    }

    void readFile(const Json& json) {
        expect(json, {"path", "fingerprint"});
        const QString path = folderOfStudy(m_path).absoluteFilePath(QString::fromStdString(json.at("path").text()));
        m_study.files.push_back({QDir::cleanPath(path).toStdString(), json.textOr("fingerprint")});
    }

    const std::string& m_path;
    Warnings& m_warnings;
    StudyFile m_study;
};

} // namespace

bool isStudyPath(const std::string& path) {
    return extensionOf(path) == "shadowpair";
}

void writeStudy(const StudyFile& study, const std::string& path) {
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
    writeAtomically(path, root.written());
}

StudyFile readStudy(const std::string& path, Warnings& warnings) {
    return locatedAt({path},
                     [&] { return StudyReader(path, warnings).read(parseJson(decodeText(readBytes(path)).text)); });
}

} // namespace shadowpair
