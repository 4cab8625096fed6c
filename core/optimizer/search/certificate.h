#pragma once

// The optimality conditions of the ranked LP at one basis: its position here, and its prices in pricing.h.
//
// Two fixed rules make exactly one basis optimal, so that the answer can't depend on where the search began:
//  - where a floating variable is exactly at a breakpoint, CV limits count as widened by vanishing amounts, each
//    CV's far more than the one before it. So an MV limit is active before a CV's, and an earlier CV before a later;
//  - where ranks and costs leave a choice, the earliest MV that it moves decides, by moving least.

#include "core/optimizer/search/tableau.h"
#include "core/optimizer/tolerances.h"

namespace shadowpair::optimizer {

/// Where the pinned variables put the others.
struct Position {
    std::vector<double> values; ///< for each variable, with padding after the last
    std::vector<double> sizes;  ///< for each variable, the size of the terms that its value is the sum of
    bool surplus = false;       ///< a floating variable is at a limit, or at the kink of a minimum-movement cost
    bool borderline = false;    ///< see tolerance::borderlineFactor
    DenseRows ofPinned;         ///< a row with the value of each column's variable, and one with its size
};

/// Sets `values` alone. Every way to certify a basis uses it, so they give the same moves to the last bit.
void computeValues(const RankedLp& lp, const Tableau& tableau, std::span<const Place> places, Position& position);
/// Sets `sizes` from those of the pinned variables in `ofPinned`. A CV's is only a bound, blind to what cancels.
void spreadSizes(const Tableau& tableau, std::span<const double> ofPinned, std::vector<double>& sizes);

enum class CvSizes : std::uint8_t {
    Exact,
    Bounded, ///< exact only near a limit. The places are the same, but a step from them may take more for ties
};

/// Computes the values and sizes, and from them the places of the floating variables.
void locate(const RankedLp& lp, const Tableau& tableau, std::span<Place> places, Position& position, CvSizes cvSizes);

/// A value further than this share of its terms' sizes from a breakpoint is on its side of it by any reckoning.
inline constexpr double clearShare = 2 * tolerance::borderlineFactor * tolerance::cancelledSum;

/// The sign of a sum whose terms have this size, noting a close call.
inline int signOfSum(double sum, double size, bool& borderline) {
    const double threshold = tolerance::cancelledSum * size;
    const double magnitude = std::abs(sum);
    if (magnitude < threshold * tolerance::borderlineFactor && magnitude * tolerance::borderlineFactor > threshold)
        borderline = true;
    return magnitude <= threshold ? 0 : (sum > 0 ? 1 : -1);
}

/// +1 for a CV's high limit, -1 for its low, and 0 for an MV: which way the first rule shifts a breakpoint.
inline int widening(const RankedLp& lp, int variable, Place place) {
    return lp.isMv(variable) ? 0 : (place == Place::AtHigh ? 1 : -1);
}

} // namespace shadowpair::optimizer
