#pragma once

#include "core/analysis/review.h"

namespace shadowpair {

/// What the sums of money over a period rest on, and what they leave out.
struct CostBasis {
    Valuation valuation = Valuation::LpCosts;
    bool replayed = true; ///< without a replay, nothing is tested or costed
    std::vector<std::string> missingForReplay;
    double hours = 0;           ///< that the record has
    double offHours = 0;        ///< in which the controller was off
    double gapHours = 0;        ///< that the record lacks
    double unseenPercent = 0;   ///< of the period, which could not be analysed though the controller was on
    double doubtfulPercent = 0; ///< of the period, in which the model doesn't reproduce the record
};

CostBasis costBasisOf(const Run& run, Period period);

/// Returns the hours that these intervals cover. A gap in the history counts as one step.
double hoursOf(const History& history, Period period);

} // namespace shadowpair
