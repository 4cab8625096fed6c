#include "core/io/controller/controller_json.h"

#include "core/controller/validation.h"
#include "core/io/controller/file_kind.h"
#include "core/io/controller/parts/assembly.h"
#include "core/io/controller/parts/site_entries.h"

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

class ControllerJsonReader {
public:
    ControllerJsonReader(const Json& root, const std::string& file) : m_root(root), m_file(file) {}

    LoadedController read() {
        m_root.warnOfUnknownKeys({"format", "version", "name", "notes", "currency", "interval_seconds", "mvs", "ffs",
                                  "cvs", "gains", "switched_off", "spells"},
                                 m_file, m_warnings);
        for (const auto& [key, text] : {std::pair{"name", &m_controller.name}, std::pair{"notes", &m_controller.notes},
                                        std::pair{"currency", &m_controller.currency}})
            if (const Json* given = m_root.find(key))
                *text = given->text();
        if (const Json* seconds = m_root.find("interval_seconds"))
            m_controller.intervalSeconds = seconds->number();
        readVariables();
        refuseAnyFault();
        readGains();
        readSiteEntries();
        warnOfUnknownIdeals(m_controller, m_warnings);
        return {std::move(m_controller), std::move(m_warnings)};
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
        const auto fields = fieldsOf(kind);
        entry.warnOfUnknownKeys(fieldKeys(fields), m_file, m_warnings);
        for (const Field field : fields) {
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
        std::vector<std::string> names;
        for (const VariableRef ref : m_controller.variables())
            names.push_back(m_controller.variable(ref).name);
        member.refuse(fmt::format("The gains name {}, which is not declared.{}", inQuotes(member.key()),
                                  suggestion(member.key(), names)));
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
        if (const Json* spells = m_root.find("spells")) {
            part.schedule.emplace();
            for (const Json& entry : spells->items())
                part.schedule->push_back(scheduleEntryFromJson(entry));
        }
        applySiteEntries(m_controller, part);
    }

    const Json& m_root;
    const std::string& m_file;
    Controller m_controller;
    Warnings m_warnings;
    std::map<VariableRef, const Json*> m_entries;
    std::unordered_map<std::string, VariableRef> m_names;
};

/// Defaults are left out, but for the figures that anyone who edits the file will look for.
Json variablesToJson(const Controller& controller, Kind kind) {
    Controller blank;
    const VariableRef defaults = blank.add(kind, {});
    Json list = Json::list();
    for (int index = 0; index < controller.size(kind); ++index) {
        Json entry = Json::object();
        for (const Field field : fieldsOf(kind)) {
            const FieldValue value = getField(controller, {kind, index}, field);
            if (field == Field::Value || field == Field::Prediction || (field == Field::Cost && kind == Kind::Mv) ||
                value != getField(blank, defaults, field))
                entry.add(fieldKey(field), settingToJson(controller, {kind, index}, field));
        }
        list.add(std::move(entry));
    }
    return list;
}

} // namespace

LoadedController controllerFromJson(const Json& root, const std::string& file) {
    return locatedAt({file}, [&] {
        checkJsonFormat(root, controllerFormat, newestControllerVersion);
        return ControllerJsonReader(root, file).read();
    });
}

LoadedController parseControllerJson(std::string_view text, const std::string& file) {
    return controllerFromJson(locatedAt({file}, [&] { return parseJson(text); }), file);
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

ScheduleEntry scheduleEntryFromJson(const Json& entry) {
    // A mistyped "from" would make the spell last for ever, so it is no mere warning.
    const std::vector<std::string> keys{"setting", "value", "from", "to"};
    for (const Json& member : entry.members())
        if (std::ranges::count(keys, member.key()) == 0)
            member.refuse(fmt::format("A spell has no {}.{}", inQuotes(member.key()), suggestion(member.key(), keys)));
    const auto timeAt = [&](std::string_view key) -> std::optional<std::int64_t> {
        const Json* time = entry.find(key);
        if (time == nullptr)
            return std::nullopt;
        return locatedAt(time->where(), [&] { return parseSpellTime(time->text()); });
    };
    const Json& value = entry.at("value");
    return {entry.at("setting").text(),
            value.type() == Json::Type::Number
                ? exactNumber(value.number())
                : (value.type() == Json::Type::Flag ? fieldText(value.flag()) : value.text()),
            {timeAt("from"), timeAt("to")},
            entry.where()};
}

Json scheduleToJson(const SettingChanges& changes, const Controller& controller) {
    Json list = Json::list();
    for (const ScheduleEntry& spell : entriesOf(changes, controller)) {
        Json entry = Json::object({{"setting", spell.setting}, {"value", spell.value}});
        if (spell.period.from)
            entry.add("from", spellTimeText(*spell.period.from));
        if (spell.period.to)
            entry.add("to", spellTimeText(*spell.period.to));
        list.add(std::move(entry));
    }
    return list;
}

std::string controllerJson(const Controller& controller) {
    return controllerToJson(controller).written();
}

} // namespace shadowpair
