#pragma once

#include "core/analysis/diagnosis/trials.h"

namespace shadowpair::analysis {

/// A suspect for each variable, or group of them, that the scenario's reconciliation holds. Each is the setting that,
/// in place of the hold, reproduces most of the record.
std::vector<Suspect> suspectsOfConstraints(const Scenario& scenario, const Trials& trials);

} // namespace shadowpair::analysis
