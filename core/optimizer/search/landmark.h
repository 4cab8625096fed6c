#pragma once

#include "core/optimizer/search/basis_search.h"

namespace shadowpair::optimizer {

/// A basis that was certified, with all that it takes to try it again.
class Landmark {
public:
    /// Of a search that has just ended, on that version of the objectives.
    Landmark(const BasisSearch& search, std::int64_t objectivesVersion);

    const std::shared_ptr<const FactoredBasis>& basis() const { return m_basis; }
    const std::vector<Place>& places() const { return m_places; }
    const std::vector<Edge>& ties() const { return m_ties; }
    std::size_t hash() const { return m_hash; }

    /// Computes the values. Returns whether every floating variable is still clear of the breakpoints around it, and
    /// any doubt says no.
    bool stillFeasible(const RankedLp& lp, Position& position) const;
    /// After that said no: a hash of this basis, and of the variables that it failed on.
    std::size_t exitTaken(const RankedLp& lp, const Position& position) const;
    /// Prices it again if the objectives are of another version.
    bool stillPriced(BasisSearch& search, std::int64_t objectivesVersion);

private:
    double largestPinned(const RankedLp& lp, const Position& position) const;
    bool keepsItsSide(const RankedLp& lp, const Position& position, const SparseEntry& sided, double largest) const;

    std::shared_ptr<const FactoredBasis> m_basis;
    std::vector<Place> m_places;
    std::vector<Edge> m_ties;
    std::int64_t m_objectivesVersion;
    std::size_t m_hash;
    /// The MVs whose direction of move the prices depend on. The others may cross their rest unnoticed.
    std::vector<int> m_decisive;
    /// For each variable, its size when each pinned one has that of its unit. -∞ unless it must be between its limits.
    std::vector<double> m_sizes;
    std::vector<SparseEntry> m_sided; ///< the floating variables that are decisive or beyond a limit, with those sizes
};

/// Of what is pinned where, and what is beyond a limit.
std::size_t hashOf(std::span<const Place> places);

} // namespace shadowpair::optimizer
