#pragma once

#include "core/optimizer/search/factorisation_cache.h"
#include "core/optimizer/search/pricing.h"

namespace shadowpair::optimizer {

/// Pivots from a nearly optimal basis until it is optimal for the ranks and the cost, without the two tie-breaking
/// rules of certificate.h. A basic variable that is exactly at a breakpoint keeps its status, and the largest of tied
/// pivots is taken. Returns false if it reaches no such basis.
///
/// Among hundreds of tight limits, those rules can take thousands of degenerate pivots, and rounding then leads them to
/// a singular basis. The optimum is as certain without them; only the choice among equal optima is GLPK's.
bool finishWithoutTieRules(const RankedLp& lp, FactorisationCache& cache, std::span<BasisStatus> statuses,
                           PrimalSolution& primal);

} // namespace shadowpair::optimizer
