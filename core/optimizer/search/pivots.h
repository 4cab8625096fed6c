#pragma once

// This file has one step of the primal simplex method, and one of the dual.
//
// The dual simplex method suits a basis that is still dual feasible after its bounds have moved. It takes far fewer
// pivots than the primal method, but here it only proposes a basis: the certificate decides.

#include "core/optimizer/search/pricing.h"

namespace shadowpair::optimizer {

/// Follows an improving edge to the next basis, by a pivot or a bound flip. Returns false if the edge is unbounded.
bool primalPivot(const RankedLp& lp, const Edge& edge, const PrimalSolution& primal, Tableau& tableau,
                 std::span<BasisStatus> statuses);

/// Moves off its limit each nonbasic variable whose limit has become infinite. Returns false if it finds no pivot.
bool releaseInfiniteLimits(const RankedLp& lp, Tableau& tableau, std::span<BasisStatus> statuses);

/// A basic variable that violates a limit, although its status says that it is within its limits.
struct PrimalInfeasibility {
    int variable = 0;
    int push = 1; ///< +1 if it must rise to regain the limit, and -1 if it must fall
};

/// Chooses the leaving variable: the one whose violation is largest relative to the norm of its tableau row.
std::optional<PrimalInfeasibility> worstInfeasibility(const RankedLp& lp, const Tableau& tableau,
                                                      std::span<const BasisStatus> statuses,
                                                      std::span<const double> values);

/// Makes the variable nonbasic at its limit, or gives the limit up if that harms the objectives less.
void dualPivot(const RankedLp& lp, const PrimalInfeasibility& infeasibility, Pricer& pricer, Tableau& tableau,
               std::span<BasisStatus> statuses);

} // namespace shadowpair::optimizer
