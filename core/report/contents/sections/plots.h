#pragma once

// The pictures of a review of incidents.

#include "core/analysis/incidents.h"
#include "core/report/contents/sections.h"

namespace shadowpair::report {

/// The loss over the period, under a numbered bar for each of the first `numbered` incidents.
Picture lossPicture(const Scope& scope, const IncidentLog& log, int numbered);

/// The trends of these variables with their limits, from a little before the shaded period to a little after.
Picture trendsPicture(const Scope& scope, std::span<const VariableRef> variables, Period shaded, Progress& progress);

} // namespace shadowpair::report
