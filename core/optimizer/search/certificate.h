#pragma once

// A basis is certified when it is primal feasible, which this file decides, and dual feasible, which pricing.h does.
//
// Two tie-breaking rules make exactly one basis optimal, so that the answer can't depend on where the search began:
//  - Primal degeneracy is resolved by lexicographic perturbation. The CV limits count as widened by vanishing amounts,
//    each CV's far more than the one before it. So an MV limit is active before a CV's, and an earlier CV's before a
//    later one's.
//  - Dual degeneracy is resolved by least movement. Where ranks and costs leave a choice, the earliest MV that the
//    choice affects moves least.

#include "core/optimizer/search/tableau.h"
#include "core/optimizer/tolerances.h"

namespace shadowpair::optimizer {

/// The basic solution: the value that the nonbasic variables give to every variable.
struct PrimalSolution {
    std::vector<double> values; ///< for each variable, with padding after the last
    std::vector<double> sizes;  ///< for each variable, the size of the terms that its value is the sum of
    bool degenerate = false;    ///< a basic variable is at a limit, or at the kink of a minimum-movement cost
    bool borderline = false;    ///< see tolerance::borderlineFactor
    DenseRows ofNonbasic;       ///< the nonbasic variables' values in row 0, and their sizes in row 1
};

/// Sets only `values`. Every way of certifying a basis uses this, so all give the same moves to the last bit.
void computeValues(const RankedLp& lp, const Tableau& tableau, std::span<const BasisStatus> statuses,
                   PrimalSolution& primal);
/// Computes every variable's size from the nonbasic ones'. A CV's is only an upper bound, which ignores cancellation.
void propagateSizes(const Tableau& tableau, std::span<const double> ofNonbasic, std::vector<double>& sizes);

enum class CvSizes : std::uint8_t {
    Exact,
    Bounded, ///< exact only near a limit: the statuses are the same, but the ratio test may see more ties
};

/// Computes the values and sizes, and from them the statuses of the basic variables.
void classifyBasics(const RankedLp& lp, const Tableau& tableau, std::span<BasisStatus> statuses, PrimalSolution& primal,
                    CvSizes cvSizes);

/// A value further than this share of its terms' sizes from a breakpoint is on the same side of it in any basis.
inline constexpr double clearShare = 2 * tolerance::borderlineFactor * tolerance::cancelledSum;

/// Returns the sign of a sum whose terms have this size, and sets `borderline` if rounding could change the verdict.
inline int signOfSum(double sum, double size, bool& borderline) {
    const double threshold = tolerance::cancelledSum * size;
    const double magnitude = std::abs(sum);
    if (magnitude < threshold * tolerance::borderlineFactor && magnitude * tolerance::borderlineFactor > threshold)
        borderline = true;
    return magnitude <= threshold ? 0 : (sum > 0 ? 1 : -1);
}

/// Returns which way the perturbation shifts a breakpoint: +1 for a CV's high limit, -1 for its low, and 0 for an MV.
inline int perturbation(const RankedLp& lp, int variable, BasisStatus status) {
    return lp.isMv(variable) ? 0 : (status == BasisStatus::AtHigh ? 1 : -1);
}

} // namespace shadowpair::optimizer
