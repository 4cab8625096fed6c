#include "core/io/study/script_file.h"

#include "core/controller/validation.h"
#include "core/io/text/encoding.h"
#include "core/io/text/files.h"
#include "core/io/text/json.h"

#include <fmt/format.h>

namespace shadowpair {
namespace {

/// A slip in a key would silently change what happens, so it is no mere warning.
void refuseOtherKeys(const Json& object, const std::vector<std::string>& known) {
    for (const Json& member : object.members())
        if (std::ranges::count(known, member.key()) == 0)
            member.refuse(
                fmt::format("{} has no meaning here.{}", inQuotes(member.key()), suggestion(member.key(), known)));
}

Time scriptHours(const Json& value) {
    if (value.number() < 0 || value.number() > 1e6)
        value.refuse("Hours must be from 0 to 1,000,000.");
    return std::llround(value.number() * 3600) * oneSecond;
}

double scriptAmount(const Json& value) {
    if (!usableNumber(value.number()))
        value.refuse(fmt::format("This must be {}.", usableNumberRule));
    return value.number();
}

VariableRef disturbedVariable(const Json& place, const std::string& name, const Controller& controller) {
    const VariableRef ref = locatedAt(place.where(), [&] { return requireVariable(controller, name); });
    if (ref.kind == Kind::Mv)
        place.refuse(fmt::format("{} is an MV. Only an FF or a CV can be disturbed.", inQuotes(name)));
    return ref;
}

std::optional<GainChange> gainChangeIn(const Json& set, const Controller& controller) {
    const std::string_view text = set.text();
    const std::size_t equals = text.rfind('=');
    const std::string_view name = trimmed(text.substr(0, equals));
    if (equals == std::string_view::npos || !lowerCase(name).ends_with(".gain_multiplier"))
        return std::nullopt;
    const auto signal = parseSignal(name, controller);
    const auto factor = parseNumber(trimmed(text.substr(equals + 1)));
    if (!signal || !factor || !usableNumber(*factor))
        set.refuse("Expected CV:MV.gain_multiplier=NUMBER, with the names of a CV and an MV.");
    return GainChange{signal->variable.index, signal->mv, *factor};
}

ScriptedEvent readIncident(const Json& entry, const Controller& controller) {
    const Json* set = entry.find("set");
    if ((set == nullptr) == (entry.find("disturb") == nullptr))
        entry.refuse(R"(An incident needs either "set" or "disturb".)");
    ScriptedEvent incident;
    if (set != nullptr) {
        refuseOtherKeys(entry, {"note", "at_hours", "for_hours", "set"});
        if (const auto gain = gainChangeIn(*set, controller))
            incident.change = *gain;
        else
            incident.change = locatedAt(set->where(), [&] {
                Override change = parseOverride(controller, set->text());
                scriptedRole(change);
                return change;
            });
    } else {
        refuseOtherKeys(entry, {"note", "at_hours", "for_hours", "disturb", "by", "ramp_hours"});
        const Json& name = entry.at("disturb");
        const Json* ramp = entry.find("ramp_hours");
        incident.change = Upset{disturbedVariable(name, name.text(), controller), scriptAmount(entry.at("by")),
                                ramp != nullptr ? scriptHours(*ramp) : 0};
    }
    incident.start = scriptHours(entry.at("at_hours"));
    if (const Json* duration = entry.find("for_hours"))
        incident.duration = scriptHours(*duration);
    return incident;
}

} // namespace

Script readScript(const std::string& path, const Controller& controller) {
    return locatedAt({path}, [&] {
        const Json root = parseJson(toUtf8(readBytes(path)));
        checkJsonFormat(root, "shadowpair-script", 2);
        refuseOtherKeys(root, {"format", "version", "note", "incidents", "wander"});
        Script script;
        if (const Json* incidents = root.find("incidents"))
            for (const Json& entry : incidents->items())
                script.incidents.push_back(readIncident(entry, controller));
        if (const Json* wander = root.find("wander"))
            for (const Json& size : wander->members())
                script.wander[disturbedVariable(size, size.key(), controller)] = std::abs(scriptAmount(size));
        return script;
    });
}

} // namespace shadowpair
