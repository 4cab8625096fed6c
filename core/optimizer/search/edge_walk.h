#pragma once

#include "core/optimizer/search/pricing.h"

namespace shadowpair::optimizer {

/// Moves to the neighbouring basis at the end of an improving edge. False if nothing ends it: the LP is unbounded.
bool followEdge(const RankedLp& lp, const Edge& edge, const Position& position, Tableau& tableau,
                std::span<Place> places);

/// Frees the variables that are pinned at a limit that no longer exists. False if that fails.
bool releaseVanishedLimits(const RankedLp& lp, Tableau& tableau, std::span<Place> places);

} // namespace shadowpair::optimizer
