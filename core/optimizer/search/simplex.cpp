#include "core/optimizer/search/simplex.h"

#include "core/optimizer/search/glpk_basis.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace shadowpair::optimizer {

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
    const std::vector<BasisStatus> start = statuses = glpkBasis(lp);
    const SearchEnd end = factor() ? search(Refactor::EveryPivot) : SearchEnd::Failed;
    return end == SearchEnd::Failed ? recover(start) : end;
}

SearchEnd Simplex::recover(const std::vector<BasisStatus>& start) {
    pricing = {.borderline = true}; // so that no later interval reuses the basis
    for (const double share : tolerance::recoveredRates)
        // GLPK's absolute tolerances can leave a basis that is singular to ours.
        for (const std::vector<BasisStatus>& from : {start, slackBasis(lp)}) {
            statuses = from;
            const SearchEnd end = minimiseInStages(lp, *m_cache, share, statuses, primal);
            if (end != SearchEnd::Failed) {
                primal.degenerate = true;
                factor();
                return end;
            }
        }
    basis = nullptr;
    return SearchEnd::Failed;
}

SearchEnd Simplex::search(Refactor when) {
    const bool everyPivot = when == Refactor::EveryPivot;
    bool updated = false; // whether pivots have been made on `m_working` since `basis` was factored
    const auto tableau = [&]() -> const Tableau& { return updated ? std::as_const(m_working) : *basis; };
    const auto workingCopy = [&]() -> Tableau& {
        if (!std::exchange(updated, true))
            m_working = static_cast<const Tableau&>(*basis);
        return m_working;
    };
    const auto refactor = [&] {
        updated = false;
        return factor();
    };
    const auto vanished = [&](int variable) { return std::isinf(lp.breakpoint(variable, statuses[variable])); };

    bool invertible = std::ranges::none_of(basis->nonbasic, vanished) ||
                      (releaseInfiniteLimits(lp, workingCopy(), statuses) && refactor());
    // A warm start that needs more pivots than this began so far away that GLPK is faster. That is not so at a
    // degenerate vertex, where GLPK breaks ties by other rules, nor beside a breakpoint, where its answer may need
    // recovery.
    const int mostIfDegenerate = lp.variableCount() + 200;
    int mostPivots = everyPivot || acceptsBorderline ? mostIfDegenerate : lp.variableCount() / 8 + 30;
    constexpr int firstCheckedStep = 8;
    std::vector<BasisStatus> checkpoint;
    for (int step = 0; invertible && step < mostPivots; ++step) {
        classifyBasics(lp, tableau(), statuses, primal, everyPivot ? CvSizes::Exact : CvSizes::Bounded);
        mostPivots = primal.degenerate ? mostIfDegenerate : mostPivots;
        // Brent's method finds a cycle, which tolerances can cause by judging one edge differently from its two ends.
        if ((updated || everyPivot) && statuses == checkpoint)
            break;
        if (step >= firstCheckedStep && std::has_single_bit(static_cast<unsigned>(step)))
            checkpoint = statuses;
        pricer.price(lp, tableau(), statuses, pricing);
        const bool freshlyFactored = !updated;
        if (pricing.improving && primalPivot(lp, *pricing.improving, primal, workingCopy(), statuses))
            invertible = !everyPivot || refactor();
        else if (!freshlyFactored)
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
        if (violatesByZero(variable) &&
            lp.penaltyOf(variable, statuses[variable] == BasisStatus::Below).level != level::cost)
            return true;
    return false;
}

SearchEnd Simplex::hardenSatisfiedLimits() {
    const RankedLp::Objectives ranked = lp.objectives;
    for (int variable = lp.mvCount(); variable < lp.variableCount(); ++variable)
        if (!isViolated(statuses[variable]) || violatesByZero(variable))
            for (RankedLp::Penalty* limit : {&lp.objectives.below[variable], &lp.objectives.above[variable]})
                limit->level = limit->level == level::cost ? level::cost : level::mvBounds;
    const SearchEnd end = search(Refactor::EveryPivot);
    lp.objectives = ranked;
    return end == SearchEnd::Failed ? recover(glpkBasis(lp)) : end;
}

} // namespace shadowpair::optimizer
