#pragma once

#include "core/optimizer/search/simplex.h"

namespace shadowpair::optimizer {

/// A basis that was once certified, with all that is needed to test it in a later interval without pivoting.
class CachedBasis {
public:
    /// Takes the basis of a search that has just ended. The version counts the changes of the objectives.
    CachedBasis(const Simplex& search, std::int64_t objectivesVersion);

    const std::shared_ptr<const FactoredBasis>& basis() const { return m_basis; }
    const std::vector<BasisStatus>& statuses() const { return m_statuses; }
    const std::vector<Edge>& ties() const { return m_ties; }
    std::size_t hash() const { return m_hash; }

    /// Computes the values, and returns whether every basic variable is still clearly inside the piece of its status.
    bool stillPrimalFeasible(const RankedLp& lp, PrimalSolution& primal) const;
    /// After `stillPrimalFeasible` has failed, returns a hash of this basis and of the variables that it failed on.
    std::size_t infeasibilityHash(const RankedLp& lp, const PrimalSolution& primal) const;
    /// Returns whether no edge improves the objectives. It prices the basis only if their version has changed.
    bool stillDualFeasible(Simplex& search, std::int64_t objectivesVersion);

private:
    double largestNonbasic(const RankedLp& lp, const PrimalSolution& primal) const;
    bool keepsItsSide(const RankedLp& lp, const PrimalSolution& primal, const SparseEntry& oneSided,
                      double largest) const;

    std::shared_ptr<const FactoredBasis> m_basis;
    std::vector<BasisStatus> m_statuses;
    std::vector<Edge> m_ties;
    std::int64_t m_objectivesVersion;
    std::size_t m_hash;
    /// The reduced costs depend on the direction in which these MVs move. The others may cross their rest unnoticed.
    std::vector<int> m_signedMvs;
    /// Each variable has this size when every nonbasic one has that of its unit. It is -∞ unless the variable is basic
    /// and must be between its limits.
    std::vector<double> m_sizes;
    /// These basic variables, listed with their sizes, must stay on one side of their rest or of a violated limit.
    std::vector<SparseEntry> m_oneSided;
};

/// Hashes the statuses, with Falling and Rising counted as one.
std::size_t hashOf(std::span<const BasisStatus> statuses);

/// A direct-mapped cache of bases by hash. A later hash may take over a slot, so a look-up costs one trip to memory.
class WarmStartTable {
public:
    void reset(std::size_t capacity) {
        m_slots.clear();
        m_capacity = capacity;
    }
    /// Returns null if the hash is not there.
    std::shared_ptr<CachedBasis> find(std::uint64_t hash) const {
        return !m_slots.empty() && m_slots[slotOf(hash)].hash == hash ? m_slots[slotOf(hash)].basis : nullptr;
    }
    void set(std::uint64_t hash, std::shared_ptr<CachedBasis> basis) {
        m_slots.resize(m_capacity);
        m_slots[slotOf(hash)] = {hash, std::move(basis)};
    }

private:
    struct Slot {
        std::uint64_t hash = 0;
        std::shared_ptr<CachedBasis> basis;
    };

    std::size_t slotOf(std::uint64_t hash) const {
        constexpr std::uint64_t goldenRatio = 0x9E37'79B9'7F4A'7C15; // spreads every bit into the upper half
        return (hash * goldenRatio >> 32) * m_capacity >> 32;
    }

    std::vector<Slot> m_slots; ///< empty until the first `set`, since most solvers see one interval
    std::size_t m_capacity = 0;
};

} // namespace shadowpair::optimizer
