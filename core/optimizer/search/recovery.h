#pragma once

// The lexicographic search prices all objectives afresh in every basis. Where gains are collinear to about a tolerance,
// a reduced cost is zero in one basis and not in the next, and the search cycles. Among hundreds of tight limits, its
// perturbation can also take thousands of degenerate pivots, or lead to a singular basis.
//
// Recovery is the simplex method that is robust to both. It minimises one objective at a time and then confines the
// variables to that objective's optimal face, so no verdict on a rank is ever revisited. It drops the perturbation, and
// takes the largest of tied pivots by Harris's ratio test.

#include "core/optimizer/search/factorisation_cache.h"
#include "core/optimizer/search/pricing.h"

namespace shadowpair::optimizer {

enum class SearchEnd : std::uint8_t { Certified, Unbounded, Failed };

/// Pivots from the basis in `statuses` to one that is optimal if rates and reduced costs within `share` of their edge's
/// size count as zero. It fails after a few pivots for each variable.
SearchEnd minimiseInStages(const RankedLp& lp, FactorisationCache& cache, double share, std::span<BasisStatus> statuses,
                           PrimalSolution& primal);

} // namespace shadowpair::optimizer
