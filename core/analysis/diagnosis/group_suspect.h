#pragma once

#include "core/analysis/diagnosis/trials.h"

namespace shadowpair::analysis {

/// The holds are those of one group that stops together. The fit before is left out.
Suspect groupSuspect(const Scenario& scenario, const Trials& trials, std::span<const InferredConstraint> constraints);

} // namespace shadowpair::analysis
