#pragma once

// The searches for suspects, each in a source of its own.

#include "core/analysis/diagnosis/trials.h"

namespace shadowpair::analysis {

/// A gain or a transform, without its fits.
Suspect suspectOfRow(const RowFault& fault, const Scenario& scenario, const RecordSample& sample);

/// A suspect for each variable, or group of them, for which reconciling inferred a constraint. Each is the setting
/// that, in place of that constraint, reproduces most of the record.
std::vector<Suspect> suspectsOfConstraints(const Scenario& scenario, const Trials& trials);

/// The constraints are those of one group that stops together. The fit before is left out.
Suspect groupSuspect(const Scenario& scenario, const Trials& trials, std::span<const InferredConstraint> constraints);

/// Where the record's limits make a vertex whose prices have the wrong sign, each price is linear in each cost. So each
/// interval allows a range of any one cost, and the suspect is the cost with the range that most intervals share.
std::optional<Suspect> suspectOfCosts(const Scenario& scenario, const Trials& trials);

} // namespace shadowpair::analysis
