#pragma once

#include "core/history/interval_reader.h"
#include "core/pairing/explanation.h"

namespace shadowpair::history {

/// One interval's active set, and how it was come by. What it points to lasts until the finder's next call.
struct FoundActiveSet {
    const Solution& solution;
    /// The record that the solution was read from, unless it comes from solving the LP.
    const Record* record = nullptr;
    std::optional<Unresolved> whyUnresolved; ///< why a record's solution has no inverse
    std::optional<VariableRef> doubt; ///< where a reconciled record doesn't bear the solution out, what fits worst
};

/// Finds the active set of one interval after another: by solving the LP, from the record, or by reconciling the two.
class ActiveSetFinder {
public:
    virtual ~ActiveSetFinder() = default;

    /// The reader must be at an interval without an obstacle.
    virtual FoundActiveSet find(const IntervalReader& reader, Changed changed, Solver& solver) = 0;
};

std::unique_ptr<ActiveSetFinder> activeSetFinderFor(const Scenario& scenario);

} // namespace shadowpair::history
