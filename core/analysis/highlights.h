#pragma once

// What deserves a look first, where the user has not said.

#include "core/analysis/causes.h"
#include "core/analysis/review.h"

namespace shadowpair {

/// Returns whether any MV has ideal labels.
bool hasIntent(const Controller& model);

/// Counts, for each of the run's outcomes, the MVs that are off their intent. If no MV has an intent, it counts those
/// that are off their most frequent label.
std::vector<int> oddMvsOfOutcomes(const Run& run, const Controller& model);

/// An MV with an intent needs attention while it is off it. Any other does while it is out of service, clamped, wound
/// up, at an inferred constraint, unresolved or off its external target, or has a label that makes up under 5% of
/// `usual`, which may be null.
bool needsAttention(const Controller& controller, const Explanation& now, int mv, const Tally* usual);

/// Returns the MV that moved most for its range. MVs in service come first, and then those whose label changed.
int mvWorthExplaining(const Causes& causes, const Controller& controller);

/// Returns a variable that is given up, or else an MV that holds a CV, or else the first MV.
VariableRef variableWorthSweeping(const Explanation& now);

/// Returns a CV's active limit, or an MV's cost. For an MV that is at a limit while something is given up it returns
/// that limit, since ranks come before costs.
Field fieldWorthSweeping(const Controller& controller, const Explanation& now, VariableRef variable);

} // namespace shadowpair
