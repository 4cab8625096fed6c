#include "core/optimizer/search/basis_search.h"

#include "core/optimizer/search/dual_step.h"
#include "core/optimizer/search/edge_walk.h"
#include "core/optimizer/search/glpk_basis.h"
#include "core/optimizer/search/recovery.h"
#include "core/optimizer/tolerances.h"

#include <algorithm>
#include <utility>

namespace shadowpair::optimizer {

constexpr int patientSteps = 20; // for each variable

bool BasisSearch::factor() {
    basis = m_cache.find(places);
    return basis != nullptr;
}

void BasisSearch::setGains(const Matrix& gains) {
    const bool sameShape = basis && gains.rows() == lp.gains.rows() && gains.columns() == lp.mvCount();
    lp.gains = gains;
    m_cache.reset(gains);
    basis = nullptr;
    if (sameShape)
        factor();
}

bool BasisSearch::mendBreaches() {
    const auto finite = [&](int variable) { return std::isfinite(position.values[variable]); };
    if (!std::ranges::all_of(basis->pinned, finite))
        return false;
    auto breach = worstBreach(lp, *basis, places, position.values);
    if (!breach)
        return false;
    m_working = static_cast<const Tableau&>(*basis);
    for (int step = 0; breach && step < lp.variableCount(); ++step) {
        mendBreach(lp, *breach, pricer, m_working, places);
        computeValues(lp, m_working, places, position);
        breach = worstBreach(lp, m_working, places, position.values);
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
        if (places.empty() || !finishLeniently(lp, m_cache, places, position) || !factor())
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
    // A quick search that needs more than this has started so far away that GLPK is sooner there.
    const int mostSteps = careful ? stepsForEachVariable * lp.variableCount() + 200 : lp.variableCount() / 8 + 30;
    for (int step = 0; sound && step < mostSteps; ++step) {
        locate(lp, tableau(), places, position, careful ? CvSizes::Exact : CvSizes::Bounded);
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
