#pragma once

#include "core/optimizer/search/certificate.h"

namespace shadowpair::optimizer {

/// An edge of the polytope, along which one nonbasic variable leaves its breakpoint.
struct Edge {
    int column = 0;
    int direction = 1; ///< +1 or -1
    int level = 0;     ///< the first objective that changes along it
};

struct Pricing {
    std::optional<Edge> improving; ///< the entering variable's edge; empty if the basis is dual feasible
    std::vector<Edge> ties;        ///< edges that only least movement rules out
    bool borderline = false;       ///< see tolerance::borderlineFactor
};

/// Computes reduced costs, one for each objective along each edge, and compares them lexicographically. It keeps its
/// storage for the next basis.
class Pricer {
public:
    /// Chooses the entering variable, from among those that improve the most important objective that any can.
    void price(const RankedLp& lp, const Tableau& tableau, std::span<const BasisStatus> statuses, Pricing& pricing);

    /// The dual ratio test: returns the edge that moves a basic variable up (`push` is +1) or down at the least cost to
    /// the objectives, or nothing if leaving its limit violated costs less.
    std::optional<Edge> dualRatioTest(const RankedLp& lp, const Tableau& tableau, std::span<const BasisStatus> statuses,
                                      int variable, int push);

private:
    /// The slope of one objective along an edge.
    struct ReducedCost {
        int level = 0;
        double rate = 0;
        double size = 0;
    };
    /// The penalty of a basic variable that violates a limit.
    struct Term {
        int level = 0;
        int variable = 0;
        double weight = 0;
    };

    void computeSlopes(const RankedLp& lp, const Tableau& tableau, std::span<const BasisStatus> statuses);
    void addPenalties();
    double sizeByNorm(int level, int column) const;
    bool leavesLimits(int variable, int direction) const;
    bool leavesMvBounds(int column, int direction) const;
    bool risingAfter(int mv, int direction) const;
    std::pair<int, double> meritOf(const Edge& edge, const ReducedCost& first);
    ReducedCost firstReducedCost(int skipped, int column, int direction);
    ReducedCost movementReducedCost(int column, int direction) const;

    const RankedLp* m_lp = nullptr;
    const Tableau* m_tableau = nullptr;
    std::span<const BasisStatus> m_statuses;
    std::vector<Term> m_penalties;
    std::vector<SparseEntry> m_costs; ///< the free MVs' cost slopes
    std::vector<int> m_levels;        ///< the penalties' levels, ascending, and then the costs'
    DenseRows m_slopes;               ///< for each level, the basic variables' part of each column's reduced cost
    DenseRows m_sizes;                ///< the size of the terms of each entry of `m_slopes`
    std::vector<double> m_norms;      ///< for each penalty level, the weighted sum of its variables' norms
    std::vector<double> m_fastest;    ///< see `Tableau::findFastestRates`; valid only if a ranked limit is violated
    bool m_borderline = false;
};

} // namespace shadowpair::optimizer
