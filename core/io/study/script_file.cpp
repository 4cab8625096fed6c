#include "core/io/study/script_file.h"

#include "core/controller/validation.h"
#include "core/io/text/files.h"
#include "core/io/text/json.h"

#include <fmt/format.h>

namespace shadowpair {
namespace {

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

/// Beyond what a what-if can set, a script can switch the whole controller off.
SettingChange scriptedChange(const Controller& controller, std::string_view text) {
    const std::size_t equals = text.find('=');
    if (equals != std::string_view::npos &&
        parseSignal(trimmed(text.substr(0, equals)), controller) == Signal{Field::ControllerOn})
        return {{Field::ControllerOn}, parseField(Field::ControllerOn, text.substr(equals + 1))};
    return parseChange(controller, text);
}

void readIncident(const Json& entry, const Controller& controller, Script& script) {
    const Json* set = entry.find("set");
    if ((set == nullptr) == (entry.find("disturb") == nullptr))
        entry.refuse(R"(An incident needs either "set" or "disturb".)");
    entry.refuseOtherKeys(
        set != nullptr ? std::vector<std::string>{"note", "at_hours", "for_hours", "set"}
                       : std::vector<std::string>{"note", "at_hours", "for_hours", "disturb", "by", "ramp_hours"});
    const TimeSpan period = lasting(scriptHours(entry.at("at_hours")), entry.ifGiven("for_hours", scriptHours));
    if (set == nullptr) {
        const Json& name = entry.at("disturb");
        script.upsets.push_back({disturbedVariable(name, name.text(), controller), scriptAmount(entry.at("by")), period,
                                 entry.ifGiven("ramp_hours", scriptHours).value_or(0)});
        return;
    }
    locatedAt(set->where(), [&] {
        SettingChange& change = script.changes.emplace_back(scriptedChange(controller, set->text()));
        checkScriptable(change.key);
        change.period = period;
    });
}

} // namespace

Script scriptOf(const Json& object, const Controller& controller) {
    Script script;
    for (const Json& entry : object.itemsAt("incidents"))
        readIncident(entry, controller, script);
    if (const Json* wander = object.find("wander"))
        for (const Json& size : wander->members())
            script.wander[disturbedVariable(size, size.key(), controller)] = std::abs(scriptAmount(size));
    if (const Json* lags = object.find("lag_minutes"))
        for (const Json& lag : lags->members()) {
            const VariableRef ref = locatedAt(lag.where(), [&] { return requireVariable(controller, lag.key()); });
            if (ref.kind == Kind::Ff || lag.number() < 0 || lag.number() > 1e6)
                lag.refuse("A lag belongs to an MV or a CV, and must be from 0 to 1,000,000 minutes.");
            script.lags[ref] = std::llround(lag.number() * oneMinute);
        }
    return script;
}

Script readScript(const std::string& path, const Controller& controller) {
    return locatedAt({path}, [&] {
        const Json root = parseJson(decodeText(readBytes(path)).text);
        checkJsonFormat(root, "shadowpair-script", 3);
        root.refuseOtherKeys({"format", "version", "note", "incidents", "wander", "lag_minutes"});
        return scriptOf(root, controller);
    });
}

} // namespace shadowpair
