#pragma once

#include "core/optimizer/search/basis_cache.h"
#include "core/optimizer/search/pricing.h"

namespace shadowpair::optimizer {

/// Takes a nearly optimal basis to one that meets the optimality conditions of the ranks and the cost, without the two
/// rules that make the answer unique. A floating variable that is exactly at a breakpoint may count as on either side,
/// so it keeps its place, and of the pivots that tie the largest is taken. False if it finds none.
///
/// Among hundreds of tight limits those rules can take thousands of pivots that go nowhere, and rounding then leads
/// them to a singular basis. The optimum is as certain without them; only the choice among equals is GLPK's.
bool finishLeniently(const RankedLp& lp, BasisCache& cache, std::span<Place> places, Position& position);

} // namespace shadowpair::optimizer
