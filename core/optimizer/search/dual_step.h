#pragma once

// The dual simplex method, for a basis whose prices still hold but whose bounds have moved. It takes far fewer steps
// than following improving edges, but it only guesses at the optimal basis: the certificate decides.

#include "core/optimizer/search/pricing.h"

namespace shadowpair::optimizer {

/// A floating variable that has passed a limit which its place says that it keeps.
struct PrimalInfeasibility {
    int variable = 0;
    int push = 1; ///< +1 or -1: the way back
};

/// The largest, for the size of what moves it.
std::optional<PrimalInfeasibility> worstInfeasibility(const RankedLp& lp, const Tableau& tableau,
                                                      std::span<const Place> places, std::span<const double> values);

/// Pins the variable at its limit, or gives the limit up if that harms the objectives less.
void dualPivot(const RankedLp& lp, const PrimalInfeasibility& infeasibility, Pricer& pricer, Tableau& tableau,
               std::span<Place> places);

} // namespace shadowpair::optimizer
