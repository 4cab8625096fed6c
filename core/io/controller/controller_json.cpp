#include "core/io/controller/controller_json.h"

#include "core/controller/validation.h"
#include "core/history/schedule.h"
#include "core/io/controller/file_kind.h"
#include "core/io/controller/parts/controller_part.h"

#include <fmt/format.h>

#include <array>
#include <unordered_map>

namespace shadowpair {

using namespace controller_files;

namespace {

constexpr int newestControllerVersion = 2;
constexpr std::array<std::pair<Kind, std::string_view>, 3> variableLists{
    {{Kind::Mv, "mvs"}, {Kind::Ff, "ffs"}, {Kind::Cv, "cvs"}}};

std::string transformTextOf(const Json& points) {
    std::vector<Transform::Knot> knots;
    for (const Json& point : points.items()) {
        if (point.type() != Json::Type::List || point.items().size() != 2)
            point.refuse("Each point of a transform is a pair: [engineering, linear].");
        knots.push_back({point.items()[0].number(), point.items()[1].number()});
    }
    return Transform(std::move(knots)).text();
}

FieldValue fieldFromJson(Field field, const Json& json) {
    if (field == Field::Transform && json.type() == Json::Type::List)
        return transformTextOf(json);
    if (field == Field::Subcontroller && json.type() == Json::Type::List)
        return joined(json.texts(), ";");
    switch (fieldType(field)) {
    case FieldType::Text: return json.text();
    case FieldType::Number: return json.number();
    case FieldType::Flag: return json.flag();
    case FieldType::Labels: break;
    }
    return json.type() == Json::Type::Text ? parseField(field, json.text()) : json.texts();
}

Json fieldToJson(const FieldValue& value) {
    return std::visit(
        []<typename T>(const T& held) {
            if constexpr (std::is_same_v<T, std::monostate>)
                return Json();
            else if constexpr (std::is_same_v<T, std::vector<std::string>>)
                return Json::list(held);
            else
                return Json(held);
        },
        value);
}

Json settingToJson(const Controller& controller, VariableRef ref, Field field) {
    if (field == Field::Subcontroller && controller.site(ref).subcontrollers.size() > 1)
        return Json::list(controller.site(ref).subcontrollers);
    if (field != Field::Transform || controller.site(ref).transform.shape() != Transform::Shape::Points)
        return fieldToJson(getField(controller, ref, field));
    Json points = Json::list();
    for (const Transform::Knot& knot : controller.site(ref).transform.knots())
        points.add(Json::list(knot));
    return points;
}

std::vector<ScheduleEntry> scheduleFromJson(const Json& list) {
    const auto timeIn = [](const Json& time) {
        return locatedAt(time.where(), [&] { return parseScheduleTime(time.text()); });
    };
    std::vector<ScheduleEntry> entries;
    for (const Json& entry : list.items()) {
        entry.refuseOtherKeys({"setting", "value", "from", "to"});
        const Json& value = entry.at("value");
        const std::string text = value.type() == Json::Type::Number ? exactNumber(value.number())
                                 : value.type() == Json::Type::Flag ? fieldText(value.flag())
                                                                    : value.text();
        entries.push_back({entry.at("setting").text(),
                           text,
                           {entry.ifGiven("from", timeIn), entry.ifGiven("to", timeIn)},
                           entry.where()});
    }
    return entries;
}

class ControllerJsonReader {
public:
    ControllerJsonReader(const Json& root, const std::string& file, Warnings& warnings)
        : m_root(root), m_file(file), m_warnings(warnings) {}

    Controller read() {
        m_controller.name = m_root.textOr("name");
        m_controller.notes = m_root.textOr("notes");
        m_controller.currency = m_root.textOr("currency");
        if (const Json* seconds = m_root.find("interval_seconds"))
            m_controller.intervalSeconds = seconds->number();
        readVariables();
        refuseAnyFault();
        readGains();
        readSiteEntries();
        warnOfUnknownIdeals(m_controller, m_warnings);
        return std::move(m_controller);
    }

private:
    void readVariables() {
        for (const auto& [kind, key] : variableLists) {
            if (kind == Kind::Ff && !m_root.find(key))
                continue;
            for (const Json& entry : m_root.at(key).items())
                locatedAt(entry.where(), [&, listKind = kind] { readVariable(listKind, entry); });
        }
        fitGains(m_controller);
    }

    void readVariable(Kind kind, const Json& entry) {
        const VariableRef ref = appendVariable(m_controller, kind);
        m_entries[ref] = &entry;
        m_names.emplace(entry.at("name").text(), ref);
        for (const Field field : fieldsOf(kind)) {
            if (const Json* given = entry.find(fieldKey(field)))
                locatedAt(given->where(), [&] { setField(m_controller, ref, field, fieldFromJson(field, *given)); });
            else if (entry.isNullAt(fieldKey(field)))
                warnOfNull(ref, field, entry.where());
        }
    }

    /// A null limit is no limit. A null value or cost is a figure that went missing, and its default is a guess.
    void warnOfNull(VariableRef ref, Field field, Location where) {
        where.file = m_file;
        const FieldValue taken = getField(m_controller, ref, field);
        if (std::holds_alternative<double>(taken) || std::holds_alternative<bool>(taken))
            m_warnings.push_back(
                describe(where, fmt::format("{} of {} is null, and is taken as {}.", inQuotes(fieldKey(field)),
                                            m_controller.variable(ref).name, fieldText(taken))));
    }

    void refuseAnyFault() const {
        const auto fault = findFault(m_controller);
        if (!fault)
            return;
        const Json& entry = fault->variable ? *m_entries.at(*fault->variable) : m_root;
        const Json* member = entry.find(fault->variable ? fieldKey(fault->field) : "interval_seconds");
        (member ? *member : entry).refuse(fault->cause);
    }

    VariableRef variableOf(const Json& member) const {
        if (const auto found = m_names.find(member.key()); found != m_names.end())
            return found->second;
        member.refuse(fmt::format("The gains name {}, which is not declared.{}", inQuotes(member.key()),
                                  suggestion(member.key(), m_controller.names())));
    }

    void readGains() {
        for (const Json& row : m_root.at("gains").members()) {
            const VariableRef cv = variableOf(row);
            if (cv.kind != Kind::Cv)
                row.refuse(fmt::format("{} is not a CV. Gains go by CV, then by input.", inQuotes(row.key())));
            for (const Json& gain : row.members()) {
                const VariableRef input = variableOf(gain);
                if (input.kind == Kind::Cv)
                    gain.refuse(fmt::format("{} is a CV, not an MV or FF.", inQuotes(gain.key())));
                if (gain.isNull())
                    continue;
                if (!usableNumber(gain.number()))
                    gain.refuse(fmt::format("A gain must be {}.", usableNumberRule));
                m_controller.gain(cv.index, input) = gain.number();
            }
        }
    }

    void readSiteEntries() {
        ControllerPart part;
        if (const Json* off = m_root.find("switched_off"))
            part.switchedOff = {off->type() == Json::Type::Text ? std::vector{off->text()} : off->texts(),
                                off->where()};
        part.schedule = m_root.ifGiven("spells", scheduleFromJson);
        applySiteEntries(m_controller, part);
    }

    const Json& m_root;
    const std::string& m_file;
    Warnings& m_warnings;
    Controller m_controller;
    std::map<VariableRef, const Json*> m_entries;
    std::unordered_map<std::string, VariableRef> m_names;
};

/// Defaults are left out, but for the figures that anyone who edits the file will look for.
Json variablesToJson(const Controller& controller, Kind kind) {
    Json list = Json::list();
    for (int index = 0; index < controller.size(kind); ++index) {
        Json entry = Json::object();
        for (const Field field : fieldsOf(kind)) {
            const FieldValue value = getField(controller, {kind, index}, field);
            if (field == Field::Value || field == Field::Prediction || (field == Field::Cost && kind == Kind::Mv) ||
                value != defaultSetting(kind, field))
                entry.add(fieldKey(field), settingToJson(controller, {kind, index}, field));
        }
        list.add(std::move(entry));
    }
    return list;
}

} // namespace

Controller controllerFromJson(const Json& root, const std::string& file, Warnings& warnings) {
    checkJsonFormat(root, controllerFormat, newestControllerVersion);
    return ControllerJsonReader(root, file, warnings).read();
}

LoadedController parseControllerJson(std::string_view text, const std::string& file) {
    return locatedAt({file}, [&] {
        const Json root = parseJson(text);
        LoadedController loaded;
        loaded.controller = controllerFromJson(root, file, loaded.warnings);
        root.warnOfUnknownKeys(file, loaded.warnings);
        return loaded;
    });
}

Json controllerToJson(const Controller& controller) {
    Json root = jsonDocument(controllerFormat, newestControllerVersion);
    root.add("name", controller.name);
    if (!controller.notes.empty())
        root.add("notes", controller.notes);
    if (!controller.currency.empty())
        root.add("currency", controller.currency);
    root.add("interval_seconds", controller.intervalSeconds);
    for (const auto& [kind, key] : variableLists)
        root.add(key, variablesToJson(controller, kind));
    Json gains = Json::object();
    const auto inputs = controller.inputs();
    for (int cv = 0; cv < count(controller.cvs); ++cv) {
        Json row = Json::object();
        for (const VariableRef input : inputs)
            if (controller.gain(cv, input) != 0)
                row.add(controller.variable(input).name, controller.gain(cv, input));
        gains.add(controller.cvs[cv].name, std::move(row));
    }
    root.add("gains", std::move(gains));
    if (const std::vector<std::string> off = switchedOffInForce(controller); !off.empty())
        root.add("switched_off", Json::list(off));
    if (!controller.schedule.empty())
        root.add("spells", scheduleToJson(controller.schedule, controller));
    return root;
}

SettingChanges amendmentsFromJson(const Json& list, const Controller& controller) {
    SettingChanges changes;
    for (const ScheduleEntry& entry : scheduleFromJson(list))
        changes.push_back(locatedAt(entry.where, [&] {
            return entry.period.always() ? parseChange(controller, entry.setting + "=" + entry.value)
                                         : parseScheduled(controller, entry.setting, entry.value, entry.period);
        }));
    return changes;
}

Json scheduleToJson(const SettingChanges& changes, const Controller& controller) {
    Json list = Json::list();
    for (const ScheduleEntry& scheduled : entriesOf(changes, controller)) {
        Json entry = Json::object({{"setting", scheduled.setting}, {"value", scheduled.value}});
        if (scheduled.period.from)
            entry.add("from", Clock().iso(*scheduled.period.from));
        if (scheduled.period.to)
            entry.add("to", Clock().iso(*scheduled.period.to));
        list.add(std::move(entry));
    }
    return list;
}

std::string controllerJson(const Controller& controller) {
    return controllerToJson(controller).written();
}

} // namespace shadowpair
