#include "core/optimizer/search/basis_search.h"

#include "core/optimizer/search/edge_walk.h"
#include "core/optimizer/search/glpk_basis.h"
#include "core/optimizer/search/recovery.h"
#include "core/optimizer/tolerances.h"

#include <algorithm>
#include <utility>

namespace shadowpair::optimizer {

constexpr int patientSteps = 20; // for each variable

bool BasisSearch::factor() {
    basis = m_cache->find(places);
    return basis != nullptr;
}

void BasisSearch::setGains(const Matrix& gains) {
    bool hasStart = basis && gains.rows() == lp.gains.rows() && gains.columns() == lp.mvCount();
    lp.gains = gains;
    basis = nullptr;
    if (leader != nullptr && leader->basis && leader->lp.gains == gains) {
        m_cache = leader->m_cache;
        places = leader->places;
        hasStart = true;
    } else {
        if (m_cache.use_count() != 1)
            m_cache = std::make_shared<BasisCache>();
        m_cache->reset(gains);
    }
    if (hasStart)
        factor();
}

bool BasisSearch::restoreFeasibility(std::span<const double> lastMoves) {
    const auto finite = [&](int variable) { return std::isfinite(position.values[variable]); };
    if (!std::ranges::all_of(basis->pinned, finite))
        return leaveVanishedLimits(lastMoves);
    const auto infeasibility = worstInfeasibility(lp, *basis, places, position.values);
    if (infeasibility)
        takeDualSteps(infeasibility);
    return infeasibility.has_value();
}

void BasisSearch::takeDualSteps(std::optional<PrimalInfeasibility> infeasibility) {
    m_working = static_cast<const Tableau&>(*basis);
    for (int step = 0; infeasibility && step < lp.variableCount(); ++step) {
        dualPivot(lp, *infeasibility, pricer, m_working, places);
        computeValues(lp, m_working, places, position);
        infeasibility = worstInfeasibility(lp, m_working, places, position.values);
    }
}

bool BasisSearch::leaveVanishedLimits(std::span<const double> lastMoves) {
    std::vector<std::pair<int, Place>> vanished;
    for (const int variable : basis->pinned)
        if (std::isinf(lp.breakpoint(variable, places[variable])))
            vanished.emplace_back(variable, places[variable]);
    if (vanished.empty() || lp.isMv(vanished.front().first))
        return false;
    const auto limitOf = [&](int cv, Place at) -> double& { return (at == Place::AtLow ? lp.low : lp.high)[cv]; };
    for (const auto& [cv, at] : vanished) {
        double lastMove = 0;
        for (int mv = 0; mv < std::min(count(lastMoves), lp.mvCount()); ++mv)
            lastMove += lp.gains(cv - lp.mvCount(), mv) * lastMoves[mv];
        limitOf(cv, at) = std::min(std::max(lastMove, lp.low[cv]), lp.high[cv]);
    }
    computeValues(lp, *basis, places, position);
    takeDualSteps(worstInfeasibility(lp, *basis, places, position.values));
    for (const auto& [cv, at] : vanished) {
        locate(lp, m_working, places, position, CvSizes::Bounded);
        const int outward = at == Place::AtLow ? -1 : 1;
        limitOf(cv, at) = outward * infinity;
        if (places[cv] == at)
            followEdge(lp, {placeIn(m_working.pinned, cv), outward, level::cost}, position, m_working, places);
    }
    return true;
}

SearchEnd BasisSearch::searchFromCold() {
    places = glpkBasis(lp);
    if (const SearchEnd end = factor() ? search(true, 1) : SearchEnd::Failed; end != SearchEnd::Failed)
        return end;
    if (recover())
        return SearchEnd::Certified;
    places = glpkBasis(lp);
    if (const SearchEnd end = factor() ? search(true, patientSteps) : SearchEnd::Failed; end != SearchEnd::Failed)
        return end;
    // GLPK's absolute tolerances can leave a basis that is singular to ours.
    places = placesAtRest(lp);
    factor();
    return search(true, patientSteps);
}

bool BasisSearch::recover() {
    for (const Arithmetic arithmetic : {Arithmetic::Floating, Arithmetic::Exact}) {
        places = glpkPlaces(lp, arithmetic);
        if (places.empty() || !finishLeniently(lp, *m_cache, places, position) || !factor())
            continue;
        for (int variable = lp.mvCount(); variable < lp.variableCount(); ++variable)
            places[variable] = beyondByNothing(variable) ? Place::Rising : places[variable];
        position.surplus = true;
        pricing = {.borderline = true}; // so that no later interval starts from it
        return true;
    }
    return false;
}

SearchEnd BasisSearch::search(bool careful, int stepsForEachVariable) {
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
    const auto vanished = [&](int variable) { return std::isinf(lp.breakpoint(variable, places[variable])); };

    bool sound =
        std::ranges::none_of(basis->pinned, vanished) || (releaseVanishedLimits(lp, edit(), places) && refactor());
    // A quick search that needs more steps has started so far away that GLPK is sooner there. But not among ties, which
    // GLPK breaks by other rules.
    const int mostAmongTies = stepsForEachVariable * lp.variableCount() + 200;
    int mostSteps = careful ? mostAmongTies : lp.variableCount() / 8 + 30;
    for (int step = 0; sound && step < mostSteps; ++step) {
        locate(lp, tableau(), places, position, careful ? CvSizes::Exact : CvSizes::Bounded);
        mostSteps = position.surplus ? mostAmongTies : mostSteps;
        pricer.price(lp, tableau(), places, pricing);
        const bool factored = !updated;
        if (pricing.improving && followEdge(lp, *pricing.improving, position, edit(), places))
            sound = !careful || refactor();
        else if (!factored)
            sound = refactor();
        else
            return pricing.improving ? SearchEnd::Unbounded : SearchEnd::Certified;
    }
    basis = nullptr;
    pricing.ties.clear();
    return SearchEnd::Failed;
}

bool BasisSearch::beyondByNothing(int variable) const {
    const double bound = (places[variable] == Place::Below ? lp.low : lp.high)[variable];
    return isBeyond(places[variable]) &&
           std::abs(position.values[variable] - bound) <=
               tolerance::cancelledSum * (position.sizes[variable] + lp.sizeOf(variable, bound));
}

bool BasisSearch::givesUpNothing() const {
    for (int variable = lp.mvCount(); position.surplus && variable < lp.variableCount(); ++variable)
        if (beyondByNothing(variable))
            return true;
    return false;
}

SearchEnd BasisSearch::keepLimitsThatAreMet() {
    const RankedLp::Objectives ranked = lp.objectives;
    for (int variable = lp.mvCount(); variable < lp.variableCount(); ++variable)
        if (!isBeyond(places[variable]) || beyondByNothing(variable))
            lp.objectives.below[variable].level = lp.objectives.above[variable].level = level::mvBounds;
    const SearchEnd end = search(true, 1);
    lp.objectives = ranked;
    return end == SearchEnd::Failed && recover() ? SearchEnd::Certified : end;
}

} // namespace shadowpair::optimizer
