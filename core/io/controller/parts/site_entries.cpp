#include "core/io/controller/parts/site_entries.h"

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

std::int64_t parseSpellTime(std::string_view text) {
    try {
        return parseUserTime(text, {.utc = true}, {});
    } catch (const InputError&) {
        throw InputError(fmt::format("Expected a time such as 2026-01-31T08:00:00, not {}.", inQuotes(text)));
    }
}

std::string spellTimeText(std::int64_t time) {
    return Clock().iso(time);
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
