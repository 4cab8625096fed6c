#pragma once

#include "core/optimizer/ranked_lp.h"

namespace shadowpair::optimizer {

/// Minimises each rank and then the cost with GLPK, each on the optimal face of those before, and returns the last
/// basis, or the slack basis if GLPK fails. Only its nonbasic statuses are meaningful. It depends on `lp` alone, and is
/// not yet certified.
std::vector<BasisStatus> glpkBasis(const RankedLp& lp);

} // namespace shadowpair::optimizer
