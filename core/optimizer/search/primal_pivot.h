#pragma once

#include "core/optimizer/search/pricing.h"

namespace shadowpair::optimizer {

/// Follows an improving edge to the next basis, by a pivot or a bound flip. Returns false if the edge is unbounded.
bool primalPivot(const RankedLp& lp, const Edge& edge, const PrimalSolution& primal, Tableau& tableau,
                 std::span<BasisStatus> statuses);

/// Moves off its limit each nonbasic variable whose limit has become infinite. Returns false if it finds no pivot.
bool releaseInfiniteLimits(const RankedLp& lp, Tableau& tableau, std::span<BasisStatus> statuses);

} // namespace shadowpair::optimizer
