#pragma once

#include "core/analysis/causes.h"

namespace shadowpair::analysis {

/// What happens to the optimum as one interval's inputs are changed into another's.
struct CausePath {
    Matrix effects; ///< on the targets: a row for each MV, a column for each change
    std::vector<StoryStep> steps;
    std::vector<int> inseparable; ///< changes with no optimum between them
};

/// Makes the changes that jump one by one, and then the gradual ones together as a parametric LP. Both snapshots are
/// straight.
CausePath followChanges(const Snapshot& start, const Snapshot& end, std::span<const Cause> changes, Progress& progress);

} // namespace shadowpair::analysis
