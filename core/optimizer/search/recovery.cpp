#include "core/optimizer/search/recovery.h"

#include "core/optimizer/tolerances.h"

#include <algorithm>

namespace shadowpair::optimizer {
namespace {

/// Returns whether each basic variable is within the piece that its status names, or at one of its ends.
bool isPrimalFeasible(const RankedLp& lp, const Tableau& tableau, std::span<const BasisStatus> statuses,
                      const PrimalSolution& primal) {
    return std::ranges::all_of(tableau.basic, [&](int variable) {
        const double value = primal.values[variable];
        const auto atLeast = [&](double a, double b) {
            return a >= b || (std::isfinite(a - b) &&
                              b - a <= tolerance::recoveredSum * (primal.sizes[variable] + lp.sizeOf(variable, value)));
        };
        const BasisStatus status = statuses[variable];
        if (isViolated(status))
            return status == BasisStatus::Below ? atLeast(lp.low[variable], value) : atLeast(value, lp.high[variable]);
        const bool kinked = lp.isMv(variable) && lp.hasCostKink(variable);
        return atLeast(value, lp.low[variable]) && atLeast(lp.high[variable], value) &&
               (!kinked || (status == BasisStatus::Rising ? atLeast(value, lp.rest[variable])
                                                          : atLeast(lp.rest[variable], value)));
    });
}

/// Returns the next breakpoint in this direction at which the slope of a rank or the cost changes, if there is one.
std::optional<BasisStatus> nextBreakpoint(const RankedLp& lp, int variable, BasisStatus status, int direction) {
    for (int next = static_cast<int>(status) + direction; next > 0 && next < static_cast<int>(BasisStatus::Above);
         next += direction)
        if (const auto at = static_cast<BasisStatus>(next);
            isNonbasic(at) && std::isfinite(at == BasisStatus::AtRest ? 0 : lp.breakpoint(variable, at)) &&
            (at != BasisStatus::AtRest || (lp.isMv(variable) && lp.hasCostKink(variable))))
            return at;
    return std::nullopt;
}

/// Pivots by Harris's ratio test, which takes the largest pivot among the breakpoints that come first within rounding.
/// Returns false if the edge is unbounded.
bool harrisPivot(const RankedLp& lp, const Tableau& tableau, const Edge& edge, const PrimalSolution& primal,
                 std::span<BasisStatus> statuses) {
    struct Candidate {
        int variable;
        BasisStatus at;
        double distance;
        double relaxed; ///< the distance plus what rounding allows
        double pivot;
    };
    const int entering = tableau.nonbasic[edge.column];
    std::vector<Candidate> candidates;
    const auto consider = [&](int variable, double rate) {
        if (const auto at =
                rate == 0 ? std::nullopt : nextBreakpoint(lp, variable, statuses[variable], rate > 0 ? 1 : -1)) {
            const double distance = (lp.breakpoint(variable, *at) - primal.values[variable]) / rate;
            candidates.push_back(
                {variable, *at, distance,
                 std::max(distance, 0.0) + tolerance::cancelledSum * primal.sizes[variable] / std::abs(rate),
                 variable == entering ? infinity : std::abs(rate) / tableau.gains->units[variable]});
        }
    };
    consider(entering, edge.direction);
    for (const int variable : tableau.basic)
        consider(variable, edge.direction * tableau.rate(variable, edge.column));
    if (candidates.empty())
        return false;
    const double relaxed = std::ranges::min(candidates, {}, &Candidate::relaxed).relaxed;
    const Candidate leaving = std::ranges::max(
        candidates, {}, [&](const Candidate& each) { return each.distance <= relaxed ? each.pivot : -1; });
    statuses[entering] = static_cast<BasisStatus>(static_cast<int>(statuses[entering]) + edge.direction);
    statuses[entering] =
        !lp.isMv(entering) && statuses[entering] == BasisStatus::Falling ? BasisStatus::Rising : statuses[entering];
    statuses[leaving.variable] = leaving.at;
    return true;
}

} // namespace

bool finishWithoutTieRules(const RankedLp& lp, FactorisationCache& cache, std::span<BasisStatus> statuses,
                           PrimalSolution& primal) {
    for (int step = 0; step < 2 * lp.variableCount(); ++step) {
        // An MV that rests on a limit can't leave its rest toward that side.
        for (int mv = 0; mv < lp.mvCount(); ++mv)
            if (statuses[mv] == BasisStatus::AtRest && (lp.rest[mv] == lp.low[mv] || lp.rest[mv] == lp.high[mv]) &&
                !lp.hasCostKink(mv))
                statuses[mv] = lp.rest[mv] == lp.low[mv] ? BasisStatus::AtLow : BasisStatus::AtHigh;
        const auto basis = cache.find(statuses);
        if (!basis)
            return false;
        std::vector<BasisStatus> classified(statuses.begin(), statuses.end());
        classifyBasics(lp, *basis, classified, primal, CvSizes::Exact);
        if (!isPrimalFeasible(lp, *basis, statuses, primal))
            return false;
        Pricing pricing;
        Pricer().price(lp, *basis, statuses, pricing);
        if (!pricing.improving || pricing.improving->level > level::cost)
            return true;
        if (!harrisPivot(lp, *basis, *pricing.improving, primal, statuses))
            return false;
    }
    return false;
}

} // namespace shadowpair::optimizer
