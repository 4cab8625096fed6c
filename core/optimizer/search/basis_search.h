#pragma once

#include "core/optimizer/search/basis_cache.h"
#include "core/optimizer/search/dual_step.h"
#include "core/optimizer/search/pricing.h"

namespace shadowpair::optimizer {

enum class SearchEnd : std::uint8_t { Certified, Unbounded, Failed };

/// An LP, one of its bases, and the ways to take that basis to the optimal one.
class BasisSearch {
public:
    /// The pinned variables stay the same if the shape does, and G_A is still invertible.
    void setGains(const Matrix& gains);

    /// Takes the `places` of a basis whose bounds have moved to a better start, and returns whether they changed.
    /// `position.values` must be up to date. The MVs' last moves, if there are any, are a hint.
    bool restoreFeasibility(std::span<const double> lastMoves);
    /// Sets `basis` from `places`. False if it is singular.
    bool factor();
    /// Follows improving edges from `basis`, updating a copy of its tableau. It gives up after few steps.
    SearchEnd searchQuickly() { return basis ? search(false, 1) : SearchEnd::Failed; }
    /// Starts from GLPK's basis, and factors every basis on the way. The result depends on `lp` alone.
    SearchEnd searchFromCold();

    /// Widening can leave a CV that is exactly at its limit counted as beyond it, so that the prices of a certified
    /// basis rest on a give-up of nothing.
    bool givesUpNothing() const;
    /// Makes every limit that is met a hard one, which keeps the optimum and finds a basis without such a give-up.
    /// `pricing` then doesn't hold for the LP's own ranks.
    SearchEnd keepLimitsThatAreMet();

    RankedLp lp;
    std::shared_ptr<const FactoredBasis> basis; ///< null before the first search, and after one that failed
    std::vector<Place> places;
    Position position;
    Pricing pricing;
    Pricer pricer;
    const BasisSearch* leader = nullptr; ///< on taking the same gains as it has, this starts from its basis and cache

private:
    /// From `basis`, in `m_working`.
    void takeDualSteps(std::optional<PrimalInfeasibility> infeasibility);
    /// Holds each such CV where it last was while the breaches are mended, and then lets it go outward. That ends
    /// near the optimum, where pinning some other variable in its place may breach a third of all limits.
    bool leaveVanishedLimits(std::span<const double> lastMoves);
    /// Careful or not, the verdict is reached on a factored basis.
    SearchEnd search(bool careful, int stepsForEachVariable);
    /// Finishes from GLPK's optimum by lenient rules: see recovery.h.
    bool recover();
    bool beyondByNothing(int variable) const;

    std::shared_ptr<BasisCache> m_cache;
    Tableau m_working;
};

} // namespace shadowpair::optimizer
