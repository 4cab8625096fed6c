#include "core/optimizer/search/simplex.h"

#include "core/optimizer/search/glpk_basis.h"
#include "core/optimizer/search/primal_pivot.h"
#include "core/optimizer/search/recovery.h"
#include "core/optimizer/tolerances.h"

#include <algorithm>
#include <utility>

namespace shadowpair::optimizer {

constexpr int lastResortPivots = 20; // for each variable

bool Simplex::factor() {
    basis = m_cache->find(statuses);
    return basis != nullptr;
}

void Simplex::setGains(const Matrix& gains) {
    bool hasStart = basis && gains.rows() == lp.gains.rows() && gains.columns() == lp.mvCount();
    lp.gains = gains;
    basis = nullptr;
    if (leader != nullptr && leader->basis && leader->lp.gains == gains) {
        m_cache = leader->m_cache;
        statuses = leader->statuses;
        hasStart = true;
    } else {
        if (m_cache.use_count() != 1)
            m_cache = std::make_shared<FactorisationCache>();
        m_cache->reset(gains);
    }
    if (hasStart)
        factor();
}

bool Simplex::restoreFeasibility(std::span<const double> lastMoves) {
    const auto finite = [&](int variable) { return std::isfinite(primal.values[variable]); };
    if (!std::ranges::all_of(basis->nonbasic, finite))
        return pivotOffInfiniteLimits(lastMoves);
    const auto infeasibility = worstInfeasibility(lp, *basis, statuses, primal.values);
    if (infeasibility)
        takeDualPivots(infeasibility);
    return infeasibility.has_value();
}

void Simplex::takeDualPivots(std::optional<PrimalInfeasibility> infeasibility) {
    m_working = static_cast<const Tableau&>(*basis);
    for (int step = 0; infeasibility && step < lp.variableCount(); ++step) {
        dualPivot(lp, *infeasibility, pricer, m_working, statuses);
        computeValues(lp, m_working, statuses, primal);
        infeasibility = worstInfeasibility(lp, m_working, statuses, primal.values);
    }
}

bool Simplex::pivotOffInfiniteLimits(std::span<const double> lastMoves) {
    std::vector<std::pair<int, BasisStatus>> vanished;
    for (const int variable : basis->nonbasic)
        if (std::isinf(lp.breakpoint(variable, statuses[variable])))
            vanished.emplace_back(variable, statuses[variable]);
    if (vanished.empty() || lp.isMv(vanished.front().first))
        return false;
    const auto limitOf = [&](int cv, BasisStatus at) -> double& {
        return (at == BasisStatus::AtLow ? lp.low : lp.high)[cv];
    };
    for (const auto& [cv, at] : vanished) {
        double lastMove = 0;
        for (int mv = 0; mv < std::min(count(lastMoves), lp.mvCount()); ++mv)
            lastMove += lp.gains(cv - lp.mvCount(), mv) * lastMoves[mv];
        limitOf(cv, at) = std::min(std::max(lastMove, lp.low[cv]), lp.high[cv]);
    }
    computeValues(lp, *basis, statuses, primal);
    takeDualPivots(worstInfeasibility(lp, *basis, statuses, primal.values));
    for (const auto& [cv, at] : vanished) {
        classifyBasics(lp, m_working, statuses, primal, CvSizes::Bounded);
        const int outward = at == BasisStatus::AtLow ? -1 : 1;
        limitOf(cv, at) = outward * infinity;
        if (statuses[cv] == at)
            primalPivot(lp, {placeIn(m_working.nonbasic, cv), outward, level::cost}, primal, m_working, statuses);
    }
    return true;
}

SearchEnd Simplex::coldStart() {
    statuses = glpkBasis(lp);
    if (const SearchEnd end = factor() ? search(Refactor::EveryPivot, 1) : SearchEnd::Failed; end != SearchEnd::Failed)
        return end;
    if (recover())
        return SearchEnd::Certified;
    statuses = glpkBasis(lp);
    if (const SearchEnd end = factor() ? search(Refactor::EveryPivot, lastResortPivots) : SearchEnd::Failed;
        end != SearchEnd::Failed)
        return end;
    // GLPK's absolute tolerances can leave a basis that is singular to ours.
    statuses = slackBasis(lp);
    factor();
    return search(Refactor::EveryPivot, lastResortPivots);
}

bool Simplex::recover() {
    for (const Arithmetic arithmetic : {Arithmetic::Floating, Arithmetic::Exact}) {
        statuses = glpkPricedBasis(lp, arithmetic);
        if (statuses.empty() || !finishWithoutTieRules(lp, *m_cache, statuses, primal) || !factor())
            continue;
        for (int variable = lp.mvCount(); variable < lp.variableCount(); ++variable)
            statuses[variable] = violatesByZero(variable) ? BasisStatus::Rising : statuses[variable];
        primal.degenerate = true;
        pricing = {.borderline = true}; // so that no later interval starts from it
        return true;
    }
    return false;
}

SearchEnd Simplex::search(Refactor when, int pivotsPerVariable) {
    const bool everyPivot = when == Refactor::EveryPivot;
    bool updated = false;
    const auto tableau = [&]() -> const Tableau& { return updated ? std::as_const(m_working) : *basis; };
    const auto edit = [&]() -> Tableau& {
        if (!std::exchange(updated, true))
            m_working = static_cast<const Tableau&>(*basis);
        return m_working;
    };
    const auto refactor = [&] {
        updated = false;
        return factor();
    };
    const auto vanished = [&](int variable) { return std::isinf(lp.breakpoint(variable, statuses[variable])); };

    bool invertible =
        std::ranges::none_of(basis->nonbasic, vanished) || (releaseInfiniteLimits(lp, edit(), statuses) && refactor());
    // A warm start that needs more pivots than this began so far away that GLPK is faster. That is not so at a
    // degenerate vertex, where GLPK breaks ties by other rules.
    const int mostIfDegenerate = pivotsPerVariable * lp.variableCount() + 200;
    int mostPivots = everyPivot ? mostIfDegenerate : lp.variableCount() / 8 + 30;
    for (int step = 0; invertible && step < mostPivots; ++step) {
        classifyBasics(lp, tableau(), statuses, primal, everyPivot ? CvSizes::Exact : CvSizes::Bounded);
        mostPivots = primal.degenerate ? mostIfDegenerate : mostPivots;
        pricer.price(lp, tableau(), statuses, pricing);
        const bool factored = !updated;
        if (pricing.improving && primalPivot(lp, *pricing.improving, primal, edit(), statuses))
            invertible = !everyPivot || refactor();
        else if (!factored)
            invertible = refactor();
        else
            return pricing.improving ? SearchEnd::Unbounded : SearchEnd::Certified;
    }
    basis = nullptr;
    pricing.ties.clear();
    return SearchEnd::Failed;
}

bool Simplex::violatesByZero(int variable) const {
    const double bound = (statuses[variable] == BasisStatus::Below ? lp.low : lp.high)[variable];
    return isViolated(statuses[variable]) &&
           std::abs(primal.values[variable] - bound) <=
               tolerance::cancelledSum * (primal.sizes[variable] + lp.sizeOf(variable, bound));
}

bool Simplex::hasZeroViolation() const {
    for (int variable = lp.mvCount(); primal.degenerate && variable < lp.variableCount(); ++variable)
        if (violatesByZero(variable))
            return true;
    return false;
}

SearchEnd Simplex::hardenSatisfiedLimits() {
    const RankedLp::Objectives ranked = lp.objectives;
    for (int variable = lp.mvCount(); variable < lp.variableCount(); ++variable)
        if (!isViolated(statuses[variable]) || violatesByZero(variable))
            lp.objectives.below[variable].level = lp.objectives.above[variable].level = level::mvBounds;
    const SearchEnd end = search(Refactor::EveryPivot, 1);
    lp.objectives = ranked;
    return end == SearchEnd::Failed && recover() ? SearchEnd::Certified : end;
}

} // namespace shadowpair::optimizer
