#pragma once

#include "core/optimizer/exact_inverse/inverter.h"
#include "core/optimizer/search/tableau.h"

#include <deque>
#include <memory>
#include <string>
#include <unordered_map>

namespace shadowpair::optimizer {

/// Returns how many factored bases of these gains are worth their memory.
std::size_t basesWorthKeeping(const Matrix& gains);

/// Computes the tableaus of bases, and keeps the latest ones. They are valid until the cache is reset or moved.
class FactorisationCache {
public:
    void reset(const Matrix& gains);
    /// Returns the factored basis, computing it if need be, or null if G_A is not square and invertible.
    std::shared_ptr<const FactoredBasis> find(std::span<const BasisStatus> statuses);

private:
    /// Returns false if G_A is not square and invertible.
    bool factor(std::span<const BasisStatus> statuses, FactoredBasis& basis);
    void splitActiveGains(const FactoredBasis& basis);
    void addRates(FactoredBasis& basis);

    std::unordered_map<std::string, std::shared_ptr<const FactoredBasis>> m_bases;
    std::deque<std::string> m_keysByAge;
    std::size_t m_capacity = 0;
    Gains m_gains;

    // The rest is working storage, which is kept for the next basis.
    std::string m_key;
    Inverter m_inverter;
    std::vector<int> m_indexOfMv; ///< each MV's index among the free ones, or -1 - its column if it is nonbasic
    SparseRows m_active;          ///< G_A
    std::vector<std::vector<SparseEntry>> m_nonbasicGains; ///< the columns of -G_N
    DenseRows m_inverseColumns;
    DenseRows m_column;
};

} // namespace shadowpair::optimizer
