#pragma once

#include "core/analysis/incidents/comparer.h"

namespace shadowpair::analysis {

/// Checks an edit's cost against the record. At the edit and at its undoing, the recorded targets should step by what
/// putting it back, with any made at the same time, does to the model's. Both steps are valued at the MVs' costs.
///
/// Returns true if they agree within 10%, and false if they differ by more than that and the record's usual movement
/// and precision. Returns nothing in between, or if neither end shows the step. `stepped` is null without step limits.
std::optional<bool> confirmByRecord(const Candidate& candidate, const Review& review, Comparer& settled,
                                    Comparer* stepped);

} // namespace shadowpair::analysis
