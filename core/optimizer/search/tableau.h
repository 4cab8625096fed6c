#pragma once

#include "core/optimizer/ranked_lp.h"
#include "core/optimizer/rows/dense_rows.h"

#include <array>

namespace shadowpair::optimizer {

/// G in the two forms that the search uses.
struct Gains {
    SparseRows ofCv;
    DenseRows ofMv;
    std::vector<double> units; ///< see `variableUnits`

    Gains() = default;
    explicit Gains(const Matrix& gains);
};

/// For one choice of n pinned variables, how the m others follow them. Only the MVs' rates are kept. A CV's are its
/// gains times those, and most CVs are too far from their limits for anything to ask.
struct Tableau {
    const Gains* gains = nullptr;
    std::vector<int> pinned;   ///< the variable of each column
    std::vector<int> floating; ///< rising
    int freeMvCount = 0;
    DenseRows mvRates; ///< with exact zeros. A pinned MV's row has a 1 in its own column

    int mvCount() const { return count(pinned); }
    std::span<const int> freeMvs() const { return std::span(floating).first(freeMvCount); }
    std::span<const int> floatingCvs() const { return std::span(floating).subspan(freeMvCount); }
    /// How a variable follows that of a column. What cancels in the sum comes out as exactly zero.
    double rate(int variable, int column) const;

    /// Frees a column's variable and pins a floating one. Rounding builds up, so an answer is never certified on the
    /// result.
    void exchange(int variable, int column);
};

/// One variable's `rate` for every column.
class Rates {
public:
    Rates(const Tableau& tableau, int variable);
    Rates(const Rates&) = delete;
    Rates& operator=(const Rates&) = delete;

    double operator[](int column) const { return m_cells[column]; }
    /// With its padding.
    std::span<const double> all() const { return {m_cells.data(), m_length}; }

private:
    alignas(pack *
            sizeof(double)) std::array<double, padded(mostMvs)> m_cells; // on the stack, since it is made so often
    std::size_t m_length;
};

/// A tableau computed from the gains alone, and so the same however its basis was reached.
struct FactoredBasis : Tableau {
    Matrix inverse; ///< G_A⁻¹: a row for each free MV, a column for each constrained CV
};

} // namespace shadowpair::optimizer
