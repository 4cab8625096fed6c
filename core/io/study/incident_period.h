#pragma once

#include "core/analysis/incidents.h"

namespace shadowpair {

/// Widens a period by a lead-in for each incident that begins in it, and a recovery for each that ends in it. An
/// excerpt of the result shows how the plant ran before and after, and its incidents are found again with their ends.
Period withLeadInAndRecovery(Period period, const IncidentLog& log, const History& history);

} // namespace shadowpair
