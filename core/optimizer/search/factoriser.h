#pragma once

#include "core/optimizer/exact_inverse/inverter.h"
#include "core/optimizer/search/tableau.h"

namespace shadowpair::optimizer {

/// Computes the tableau of a basis, and keeps its storage for the next.
class Factoriser {
public:
    /// False if G_A is not square and invertible. `basis` may hold an old one, whose storage is used again.
    bool factor(const Gains& gains, std::span<const Place> places, FactoredBasis& basis);

private:
    void splitActiveGains(const FactoredBasis& basis);
    void addRates(FactoredBasis& basis);

    Inverter m_inverter;
    std::vector<int> m_placeOfMv;                     ///< among the free ones, or -1 less its column
    SparseRows m_active;                              ///< G_A
    std::vector<std::vector<SparseEntry>> m_byPinned; ///< -G_B, by column
    DenseRows m_inverseColumns;
    DenseRows m_column;
};

} // namespace shadowpair::optimizer
