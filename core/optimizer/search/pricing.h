#pragma once

#include "core/optimizer/search/certificate.h"

namespace shadowpair::optimizer {

/// Moving one pinned variable off its breakpoint.
struct Edge {
    int column = 0;
    int direction = 1; ///< +1 or -1
    int level = 0;     ///< the first objective that changes along it
};

struct Pricing {
    std::optional<Edge> improving; ///< none: the basis is optimal
    std::vector<Edge> ties;        ///< edges that only least movement rules out
    bool borderline = false;
};

/// Finds how the objectives change along a basis's edges. It keeps its storage for the next basis.
class Pricer {
public:
    void price(const RankedLp& lp, const Tableau& tableau, std::span<const Place> places, Pricing& pricing);

    /// The edge that moves a floating variable up (`push` is +1) or down with the least harm to the objectives. None if
    /// leaving it beyond its limit harms them less.
    std::optional<Edge> cheapestPush(const RankedLp& lp, const Tableau& tableau, std::span<const Place> places,
                                     int variable, int push);

private:
    /// The slope of one objective along an edge.
    struct Slope {
        int level = 0;
        double rate = 0;
        double size = 0;
    };
    /// Of a floating variable that is beyond a limit.
    struct Term {
        int level = 0;
        int variable = 0;
        double weight = 0;
    };

    void take(const RankedLp& lp, const Tableau& tableau, std::span<const Place> places);
    void addPenalties();
    double costSlope(int mv, bool rising) const;
    bool leavesLimits(int variable, int direction) const;
    bool leavesMvBounds(int column, int direction) const;
    bool risingAfter(int mv, int direction) const;
    std::pair<int, double> meritOf(const Edge& edge, const Slope& first);
    Slope slopeAfter(int skipped, int column, int direction);
    Slope movementSlope(int column, int direction) const;

    const RankedLp* m_lp = nullptr;
    const Tableau* m_tableau = nullptr;
    std::span<const Place> m_places;
    std::vector<Term> m_penalties;
    std::vector<SparseEntry> m_costs; ///< of the free MVs
    std::vector<int> m_levels;        ///< those of the penalties, rising, and then that of the cost
    DenseRows m_slopes;               ///< for each level, what the floating variables add along each column
    DenseRows m_sizes;
    bool m_borderline = false;
};

} // namespace shadowpair::optimizer
