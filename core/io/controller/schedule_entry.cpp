#include "core/io/controller/schedule_entry.h"

#include "core/controller/setting_names.h"

namespace shadowpair {

std::vector<ScheduleEntry> entriesOf(std::span<const SettingChange> changes, const Controller& controller) {
    const std::vector<std::string> subcontrollers = controller.subcontrollers();
    std::vector<ScheduleEntry> entries;
    for (const SettingChange& change : changes)
        if (change.key.field != Field::SubcontrollerOn ||
            std::ranges::count(subcontrollers, change.key.subcontroller) > 0)
            entries.push_back({signalName(change.key, controller), valueText(change), change.period});
    return entries;
}

} // namespace shadowpair
