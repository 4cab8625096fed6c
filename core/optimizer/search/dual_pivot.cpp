#include "core/optimizer/search/dual_pivot.h"

#include <algorithm>

namespace shadowpair::optimizer {

std::optional<PrimalInfeasibility> worstInfeasibility(const RankedLp& lp, const Tableau& tableau,
                                                      std::span<const BasisStatus> statuses,
                                                      std::span<const double> values) {
    const std::vector<double>& units = tableau.gains->units;
    std::optional<PrimalInfeasibility> worst;
    double largest = tolerance::cancelledSum;
    for (const int variable : tableau.basic) {
        const double below = lp.low[variable] - values[variable];
        const double excess = std::max(below, values[variable] - lp.high[variable]);
        if (!(excess > largest * units[variable]) || isViolated(statuses[variable]))
            continue;
        const TableauRow rates(tableau, variable);
        double size = units[variable];
        for (int column = 0; column < tableau.mvCount(); ++column)
            size += std::abs(rates[column]) * units[tableau.nonbasic[column]];
        if (excess > largest * size) {
            largest = excess / size;
            worst = {variable, below > 0 ? 1 : -1};
        }
    }
    return worst;
}

void dualPivot(const RankedLp& lp, const PrimalInfeasibility& infeasibility, Pricer& pricer, Tableau& tableau,
               std::span<BasisStatus> statuses) {
    BasisStatus& status = statuses[infeasibility.variable];
    const auto edge = pricer.dualRatioTest(lp, tableau, statuses, infeasibility.variable, infeasibility.push);
    if (!edge) {
        status = infeasibility.push > 0 ? BasisStatus::Below : BasisStatus::Above;
        return;
    }
    status = infeasibility.push > 0 ? BasisStatus::AtLow : BasisStatus::AtHigh;
    BasisStatus& entering = statuses[tableau.nonbasic[edge->column]];
    entering = static_cast<BasisStatus>(static_cast<int>(entering) + edge->direction);
    tableau.pivot(infeasibility.variable, edge->column);
}

} // namespace shadowpair::optimizer
