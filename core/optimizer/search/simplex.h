#pragma once

#include "core/optimizer/search/pivots.h"
#include "core/optimizer/search/recovery.h"

namespace shadowpair::optimizer {

/// The simplex method: an LP, its current basis, and the steps that take that basis to the optimal one.
class Simplex {
public:
    /// Sets the gains. The basis is kept if their shape is unchanged and its G_A is still invertible.
    void setGains(const Matrix& gains);

    /// Takes dual pivots after the bounds have moved, and returns whether `statuses` changed. `primal.values` must be
    /// up to date. The MVs' last moves, if there are any, serve as a hint.
    bool restoreFeasibility(std::span<const double> lastMoves);
    /// Sets `basis` from `statuses`, and returns false if it is singular.
    bool factor();
    /// Takes primal pivots from `basis`, updating a copy of its tableau. It fails if a few pivots don't reach the
    /// optimum.
    SearchEnd warmStart() { return basis ? search(Refactor::AtTheEnd) : SearchEnd::Failed; }
    /// Starts from GLPK's basis, and factors every basis on the way. The result depends on `lp` alone.
    SearchEnd coldStart();

    /// Returns whether the perturbation has left a CV that is exactly at its limit counted as violating it. The prices
    /// of the certified basis then rest on a give-up of zero.
    bool hasZeroViolation() const;
    /// Makes every satisfied limit that has a rank hard, which keeps the optimum and finds a basis without a give-up of
    /// zero. Afterwards `pricing` is not valid for the LP's own ranks.
    SearchEnd hardenSatisfiedLimits();

    RankedLp lp;
    std::shared_ptr<const FactoredBasis> basis; ///< null before the first search, and after one that failed
    std::vector<BasisStatus> statuses;
    PrimalSolution primal;
    Pricing pricing;
    Pricer pricer;
    /// Whenever the leader has the same gains, `setGains` takes its basis and shares its factorisations.
    const Simplex* leader = nullptr;
    bool acceptsBorderline = false; ///< see `Solver::acceptBorderlineOptima`

private:
    enum class Refactor : std::uint8_t { AtTheEnd, EveryPivot };

    /// Takes dual pivots from `basis` until it is primal feasible, and leaves the tableau in `m_working`.
    void takeDualPivots(std::optional<PrimalInfeasibility> infeasibility);
    /// Handles nonbasic CVs whose limits have become infinite. Each is fixed where it last was during the dual pivots,
    /// and then enters the basis outward. That ends near the optimum, whereas an arbitrary pivot may violate a third of
    /// all limits.
    bool pivotOffInfiniteLimits(std::span<const double> lastMoves);
    /// Runs the primal simplex method. Optimality and unboundedness are always decided on a freshly factored basis.
    SearchEnd search(Refactor when);
    /// Searches from this basis, or else from the slack basis, by the method of recovery.h.
    SearchEnd recover(const std::vector<BasisStatus>& start);
    bool violatesByZero(int variable) const;

    std::shared_ptr<FactorisationCache> m_cache;
    Tableau m_working;
};

} // namespace shadowpair::optimizer
