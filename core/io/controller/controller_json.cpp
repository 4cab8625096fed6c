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

constexpr int newestControllerVersion = 3;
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
    if (const auto* labels = std::get_if<std::vector<std::string>>(&value))
        return Json::list(*labels);
    if (const auto* number = std::get_if<double>(&value))
        return *number;
    if (const auto* flag = std::get_if<bool>(&value))
        return *flag;
    return value == FieldValue() ? Json() : Json(std::get<std::string>(value));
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
    const auto endIn = [](const Json& time) {
        return locatedAt(time.where(), [&] { return parseScheduleEnd(time.text()); });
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
                           {entry.ifGiven("from", timeIn), entry.ifGiven("to", endIn)},
                           entry.where()});
    }
    return entries;
}

/// A null limit is no limit. A null value or cost is a figure that went missing, so its default comes with a warning.
VariableRef readVariableEntry(Controller& controller, Kind kind, const Json& entry, const std::string& file,
                              Warnings& warnings) {
    const VariableRef ref = appendVariable(controller, kind);
    entry.at("name").text(); // refuses a variable that has no name
    for (const Field field : fieldsOf(kind)) {
        if (const Json* given = entry.find(fieldKey(field)))
            locatedAt(given->where(), [&] { setField(controller, ref, field, fieldFromJson(field, *given)); });
        else if (entry.isNullAt(fieldKey(field)))
            if (const FieldValue taken = getField(controller, ref, field);
                std::holds_alternative<double>(taken) || std::holds_alternative<bool>(taken))
                warnings.push_back(
                    describe({.file = file, .jsonPath = entry.where().jsonPath},
                             fmt::format("{} of {} is null, and is taken as {}.", inQuotes(fieldKey(field)),
                                         controller.variable(ref).name, fieldText(taken))));
    }
    return ref;
}

void readGainsObject(Controller& controller, const Json& gains, const std::map<VariableRef, const Json*>& entries) {
    std::unordered_map<std::string, VariableRef> names;
    for (const auto& [ref, entry] : entries)
        names.emplace(entry->at("name").text(), ref);
    const auto variableOf = [&](const Json& member) {
        if (!names.contains(member.key()))
            member.refuse(fmt::format("The gains name {}, which is not declared.{}", inQuotes(member.key()),
                                      suggestion(member.key(), controller.names())));
        return names.at(member.key());
    };
    for (const Json& row : gains.members()) {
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
            controller.gain(cv.index, input) = gain.number();
        }
    }
}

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
    Controller controller;
    controller.name = root.textOr("name");
    controller.notes = root.textOr("notes");
    controller.currency = root.textOr("currency");
    controller.intervalSeconds = root.ifGiven("interval_seconds", &Json::number).value_or(controller.intervalSeconds);
    std::map<VariableRef, const Json*> entries;
    for (const auto& [kind, key] : variableLists)
        for (const Json& entry : kind == Kind::Ff ? root.itemsAt(key) : std::span(root.at(key).items()))
            locatedAt(entry.where(), [&, listKind = kind] {
                entries[readVariableEntry(controller, listKind, entry, file, warnings)] = &entry;
            });
    fitGains(controller);
    if (const auto fault = findFault(controller)) {
        const Json& entry = fault->variable ? *entries.at(*fault->variable) : root;
        const Json* member = entry.find(fault->variable ? fieldKey(fault->field) : "interval_seconds");
        (member ? *member : entry).refuse(fault->cause);
    }
    readGainsObject(controller, root.at("gains"), entries);
    ControllerPart site;
    if (const Json* off = root.find("switched_off"))
        site.switchedOff = {off->type() == Json::Type::Text ? std::vector{off->text()} : off->texts(), off->where()};
    site.schedule = root.ifGiven("spells", scheduleFromJson);
    applySiteEntries(controller, site);
    warnOfUnknownIdeals(controller, warnings);
    return controller;
}

LoadedController parseControllerJson(std::string_view text, const std::string& file) {
    Warnings warnings;
    Controller controller =
        readJson(text, file, warnings, [&](const Json& root) { return controllerFromJson(root, file, warnings); });
    return {std::move(controller), std::move(warnings)};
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
