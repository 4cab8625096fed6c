#pragma once

#include "core/controller/controller.h"
#include "core/controller/diagnostic.h"

namespace shadowpair {

/// A scheduled setting as a file writes it, before its names are looked up.
struct ScheduleEntry {
    std::string setting;
    std::string value;
    TimeSpan period;
    Location where;
};

/// Leaves out the switch of a subcontroller that has lost its last variable, which would make a file unreadable.
std::vector<ScheduleEntry> entriesOf(std::span<const SettingChange> changes, const Controller& controller);

} // namespace shadowpair
