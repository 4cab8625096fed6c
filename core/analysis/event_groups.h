#pragma once

// A period's events, sorted into those that tell of an incident and those that are routine.

#include "core/analysis/incidents.h"

namespace shadowpair {

/// An incident with its events; or one edit or give-up that belongs to none; or the routine changes between those.
struct EventGroup {
    enum class Kind : std::uint8_t { Incident, Single, Routine };

    Kind kind = Kind::Routine;
    int interval = 0;        ///< where it starts
    int incident = 0;        ///< the incident's place in the log
    std::vector<int> events; ///< places in the list of events, in order of time
};

/// Returns the groups in order of time. Each event of the period is in one group. An incident has its edits, the first
/// and last of each give-up that it forced, and the events at which each MV took and left the label that the incident
/// gave it.
std::vector<EventGroup> groupEvents(std::span<const Event> events, std::span<const Incident> incidents, Period period);

} // namespace shadowpair
