#pragma once

// The dual simplex method, for a basis whose prices still hold but whose bounds have moved. It takes far fewer steps
// than following improving edges, but it only guesses at the optimal basis: the certificate decides.

#include "core/optimizer/search/pricing.h"

namespace shadowpair::optimizer {

/// A floating variable that has passed a limit which its place says that it keeps.
struct Breach {
    int variable = 0;
    int push = 1; ///< +1 or -1: the way back
};

/// The largest, for the size of what moves it.
std::optional<Breach> worstBreach(const RankedLp& lp, const Tableau& tableau, std::span<const Place> places,
                                  std::span<const double> values);

/// Pins the variable at its limit, or gives the limit up if that harms the objectives less.
void mendBreach(const RankedLp& lp, const Breach& breach, Pricer& pricer, Tableau& tableau, std::span<Place> places);

} // namespace shadowpair::optimizer
