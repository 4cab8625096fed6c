#pragma once

// Rounds gains so that each block of two MVs and two CVs is either well conditioned or exactly collinear.

#include "core/history/tally.h"

namespace shadowpair {

/// Just under `nearlyCollinear`, so that a repaired model has no block to flag.
inline constexpr double usualRepairThreshold = 9;
inline constexpr double leastRepairThreshold = 1.5;
inline constexpr double mostRepairThreshold = 1000;

struct GainRepair {
    double threshold = 0;
    Matrix gains;
    Matrix changes; ///< the change of each gain, as a share of the old gain
    int changed = 0;
    double largestChange = 0;      ///< the largest magnitude in `changes`
    std::int64_t blocksBefore = 0; ///< how many blocks were above the threshold
    std::int64_t blocksAfter = 0;

    /// No gain changes by a larger share.
    double bound() const { return 1 / (2 * threshold - 1); }
};

/// Each gain per typical move, over its row's largest, goes to the nearest power of 1 - 1/`threshold`. Zeros and signs
/// stay. Throws InputError for a threshold outside the range above.
GainRepair repairGains(const Controller& controller, double threshold);

/// A repair, and what it would do to the labels.
struct RepairTrial {
    Controller model; ///< before the repair
    GainRepair repair;
    std::array<Tally, 2> counts;        ///< before and after; empty if no block needs repair
    std::optional<Agreement> agreement; ///< of the labels before and after, over a history
};

/// A record stays what it was, whatever the gains, so both sides are replayed if `canReplay`.
RepairTrial tryRepair(const Scenario& actual, bool canReplay, double threshold, Progress& progress);

} // namespace shadowpair
