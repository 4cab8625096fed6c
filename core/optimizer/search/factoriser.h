#pragma once

#include "core/optimizer/exact_inverse/inverter.h"
#include "core/optimizer/search/tableau.h"

namespace shadowpair::optimizer {

/// Computes the tableau of a basis, and keeps its storage for the next.
class Factoriser {
public:
    /// Returns false if G_A is not square and invertible. The storage that `basis` already has is reused.
    bool factor(const Gains& gains, std::span<const BasisStatus> statuses, FactoredBasis& basis);

private:
    void splitActiveGains(const FactoredBasis& basis);
    void addRates(FactoredBasis& basis);

    Inverter m_inverter;
    std::vector<int> m_indexOfMv; ///< each MV's index among the free ones, or -1 - its column if it is nonbasic
    SparseRows m_active;          ///< G_A
    std::vector<std::vector<SparseEntry>> m_nonbasicGains; ///< the columns of -G_N
    DenseRows m_inverseColumns;
    DenseRows m_column;
};

} // namespace shadowpair::optimizer
