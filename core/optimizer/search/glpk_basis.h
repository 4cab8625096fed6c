#pragma once

#include "core/optimizer/ranked_lp.h"

namespace shadowpair::optimizer {

/// Minimises each rank and then the cost with GLPK, each on the optimal face of those before, and returns the last
/// basis, or the slack basis if GLPK fails. Only its nonbasic statuses are meaningful. It depends on `lp` alone, and is
/// not yet certified.
std::vector<BasisStatus> glpkBasis(const RankedLp& lp);

enum class Arithmetic : std::uint8_t { Floating, Exact };

/// Returns GLPK's optimal basis with each basic variable in the piece that GLPK's prices assume. It is empty on
/// failure.
std::vector<BasisStatus> glpkPricedBasis(const RankedLp& lp, Arithmetic arithmetic);

} // namespace shadowpair::optimizer
