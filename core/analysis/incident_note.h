#pragma once

#include "core/history/clock.h"

#include <array>
#include <optional>

namespace shadowpair {

enum class IncidentClass : std::uint8_t { Avoidable, Necessary, External, Unclassed };

/// These are the names of the classes, in their order, as files and JSON give them.
inline constexpr std::array<std::string_view, 4> incidentClassNames{"avoidable", "necessary", "external", "unclassed"};

inline std::string_view incidentClassName(IncidentClass incidentClass) {
    return incidentClassNames[static_cast<std::size_t>(incidentClass)];
}

/// What a user says of an incident. Incidents are found anew each time, so a note is matched by input and onset.
struct IncidentNote {
    std::string input;
    Time onset = 0;
    std::string name; ///< in place of the title, unless empty
    std::string note;
    std::optional<IncidentClass> incidentClass; ///< empty unless it differs from the one that the incident starts in

    bool operator==(const IncidentNote&) const = default;
};

} // namespace shadowpair
