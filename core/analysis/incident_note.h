#pragma once

#include "core/history/clock.h"

namespace shadowpair {

/// A user's name and note for an incident. Incidents are found anew each time, so a note is matched by input and onset.
struct IncidentNote {
    std::string input;
    Time onset = 0;
    std::string name; ///< in place of the title, unless empty
    std::string note;

    bool operator==(const IncidentNote&) const = default;
};

} // namespace shadowpair
