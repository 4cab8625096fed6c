#include "core/optimizer/search/dual_step.h"

#include <algorithm>

namespace shadowpair::optimizer {

std::optional<PrimalInfeasibility> worstInfeasibility(const RankedLp& lp, const Tableau& tableau,
                                                      std::span<const Place> places, std::span<const double> values) {
    const std::vector<double>& units = tableau.gains->units;
    std::optional<PrimalInfeasibility> worst;
    double largest = tolerance::cancelledSum;
    for (const int variable : tableau.floating) {
        const double below = lp.low[variable] - values[variable];
        const double excess = std::max(below, values[variable] - lp.high[variable]);
        if (!(excess > largest * units[variable]) || isBeyond(places[variable]))
            continue;
        const Rates rates(tableau, variable);
        double size = units[variable];
        for (int column = 0; column < tableau.mvCount(); ++column)
            size += std::abs(rates[column]) * units[tableau.pinned[column]];
        if (excess > largest * size) {
            largest = excess / size;
            worst = {variable, below > 0 ? 1 : -1};
        }
    }
    return worst;
}

void dualPivot(const RankedLp& lp, const PrimalInfeasibility& infeasibility, Pricer& pricer, Tableau& tableau,
               std::span<Place> places) {
    Place& place = places[infeasibility.variable];
    const auto edge = pricer.cheapestPush(lp, tableau, places, infeasibility.variable, infeasibility.push);
    if (!edge) {
        place = infeasibility.push > 0 ? Place::Below : Place::Above;
        return;
    }
    place = infeasibility.push > 0 ? Place::AtLow : Place::AtHigh;
    Place& freed = places[tableau.pinned[edge->column]];
    freed = static_cast<Place>(static_cast<int>(freed) + edge->direction);
    tableau.exchange(infeasibility.variable, edge->column);
}

} // namespace shadowpair::optimizer
