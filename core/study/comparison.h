#pragma once

// A case beside the same replay without it. Every figure of "with and without" comes from here.

#include "core/analysis/review.h"
#include "core/analysis/settling.h"
#include "core/history/snapshot.h"

namespace shadowpair {

/// Two scenarios that solve the LP on the same data.
struct CasePair {
    Scenario without;
    Scenario with;
    /// The case changes a cost, and there are no prices. The two objectives are then in different units, and their
    /// difference is no saving.
    bool costsDiffer = false;
};

/// A price that the case sets holds in both scenarios, since it only values their targets.
/// Throws InputError if the history allows no replay, or the case's amendments leave the model invalid.
CasePair pairCase(const Scenario& actual, const Case& whatIf);

struct IntervalComparison {
    Snapshot without;
    Snapshot with;
    /// The two again with their step limits lifted, if either has any.
    std::optional<std::pair<Snapshot, Snapshot>> lifted;
    ObjectiveChange change;

    const Snapshot& settledWith() const { return lifted ? lifted->second : with; }
};

IntervalComparison compareAt(const CasePair& pair, int interval, Solver& solver);

struct PeriodChange {
    ObjectiveChange mean;
    int compared = 0;       ///< intervals with an answer in both runs
    int unbounded = 0;      ///< those of them that don't settle, and count with their stepped figure
    int relaxedWithout = 0; ///< those of them with a give-up, once settled
    int relaxedWith = 0;
};

struct PeriodComparison {
    /// Where the plant would settle: step limits are lifted in both, unless nothing else ever bounds the LP.
    std::shared_ptr<const Run> without;
    std::shared_ptr<const Run> with;
    /// The two under their step limits, one interval at a time. Without any, they are the same runs.
    std::shared_ptr<const Run> steppedWithout;
    std::shared_ptr<const Run> steppedWith;
    bool settles = true;
    bool costsDiffer = false;

    /// Over any part of the period that was compared.
    PeriodChange changeOver(Period part) const;
};

/// `known` may have runs of the same replay over this period. One with the same changes is not made again.
PeriodComparison compareOver(const CasePair& pair, Period period, Progress& progress,
                             std::vector<std::shared_ptr<const Run>> known = {});

} // namespace shadowpair
