#include "core/io/controller/parts/controller_part.h"

#include "core/controller/setting_names.h"
#include "core/history/schedule.h"
#include "core/io/historian/time_text.h"
#include "core/io/text/located.h"

#include <fmt/format.h>

namespace shadowpair::controller_files {
namespace {

std::string requireSubcontroller(const Controller& controller, const std::string& name, const Location& where) {
    const std::vector<std::string> names = controller.subcontrollers();
    if (std::ranges::count(names, name) > 0)
        return name;
    for (const std::string& known : names)
        if (equalIgnoringCase(known, name))
            return known;
    throw InputError(where, fmt::format("{} is switched off, but no variable is in that subcontroller.{}",
                                        inQuotes(name), suggestion(name, names)));
}

} // namespace

ControllerPart wholePart(const Controller& controller, const std::string& file) {
    ControllerPart part{.file = file,
                        .name = controller.name,
                        .notes = controller.notes,
                        .currency = controller.currency,
                        .intervalSeconds = controller.intervalSeconds};
    const auto inputs = controller.inputs();
    GivenGains& gains = part.gains.emplace(GivenGains{{}, {}, Matrix(count(controller.cvs), count(inputs)), true});
    for (const VariableRef ref : controller.variables()) {
        GivenVariable given{controller.variable(ref).name, ref.kind, {file}};
        (ref.kind == Kind::Cv ? gains.rows : gains.columns).push_back(given);
        for (const Field field : fieldsOf(ref.kind))
            if (field != Field::Name)
                given.settings.push_back({field, getField(controller, ref, field), {file}});
        part.variables.push_back(std::move(given));
    }
    for (int cv = 0; cv < count(controller.cvs); ++cv)
        for (int input = 0; input < count(inputs); ++input)
            gains.values(cv, input) = controller.gain(cv, inputs[input]);
    part.switchedOff = {switchedOffInForce(controller), {file}};
    part.schedule = entriesOf(controller.schedule, controller);
    for (ScheduleEntry& entry : *part.schedule)
        entry.where = {file};
    return part;
}

std::vector<ScheduleEntry> entriesOf(std::span<const SettingChange> changes, const Controller& controller) {
    const std::vector<std::string> subcontrollers = controller.subcontrollers();
    std::vector<ScheduleEntry> entries;
    for (const SettingChange& change : changes)
        if (change.key.field != Field::SubcontrollerOn ||
            std::ranges::count(subcontrollers, change.key.subcontroller) > 0)
            entries.push_back({signalName(change.key, controller), valueText(change), change.period});
    return entries;
}

std::int64_t parseScheduleTime(std::string_view text) {
    try {
        return parseUserTime(text, {.utc = true}, {});
    } catch (const InputError&) {
        throw InputError(fmt::format("Expected a time such as 2026-01-31T08:00:00, not {}.", inQuotes(text)));
    }
}

void applySiteEntries(Controller& controller, const ControllerPart& part) {
    if (part.switchedOff) {
        controller.switchedOff.clear();
        for (const std::string& name : part.switchedOff->names)
            controller.switchedOff.insert(requireSubcontroller(controller, name, part.switchedOff->where));
    }
    if (part.schedule) {
        controller.schedule.clear();
        for (const ScheduleEntry& entry : *part.schedule)
            controller.schedule.push_back(locatedAt(
                entry.where, [&] { return parseScheduled(controller, entry.setting, entry.value, entry.period); }));
    }
}

std::vector<std::string> switchedOffInForce(const Controller& controller) {
    std::vector<std::string> names = controller.subcontrollers();
    std::erase_if(names, [&](const std::string& name) { return !controller.switchedOff.contains(name); });
    return names;
}

} // namespace shadowpair::controller_files
