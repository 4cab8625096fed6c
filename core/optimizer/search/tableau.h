#pragma once

#include "core/optimizer/ranked_lp.h"
#include "core/optimizer/rows/dense_rows.h"

#include <array>

namespace shadowpair::optimizer {

/// G, stored by sparse rows (CVs) and by dense columns (MVs).
struct Gains {
    SparseRows ofCv;
    DenseRows ofMv;
    std::vector<double> units; ///< see `variableUnits`
    std::vector<double> norms; ///< for each variable, the most that it changes while no MV moves by more than its unit

    Gains() = default;
    explicit Gains(const Matrix& gains);
};

/// The simplex tableau of a basis: the *rate* ∂(basic variable)/∂(nonbasic variable), with a column for each of the n
/// nonbasic variables. Only the MVs' rows are stored. A CV's row is its gains times those, and is computed on demand,
/// since most CVs are far from their limits.
struct Tableau {
    const Gains* gains = nullptr;
    std::vector<int> nonbasic; ///< the variable of each column
    std::vector<int> basic;    ///< ascending, so the free MVs come first
    int freeMvCount = 0;
    DenseRows mvRates; ///< a row for each MV, with exact zeros; a nonbasic MV has a 1 in its own column

    int mvCount() const { return count(nonbasic); }
    std::span<const int> freeMvs() const { return std::span(basic).first(freeMvCount); }
    std::span<const int> basicCvs() const { return std::span(basic).subspan(freeMvCount); }
    /// Returns one entry of the tableau. A sum that cancels comes out as exactly zero.
    double rate(int variable, int column) const;
    /// Finds the length of each column's edge: the largest rate of an MV along it, over that MV's unit.
    void findFastestRates(std::vector<double>& fastest) const;

    /// Pivots: the column's variable enters the basis, and `variable` leaves it. Rounding builds up, so an answer is
    /// never certified on a pivoted tableau.
    void pivot(int variable, int column);
};

/// One variable's row of the tableau. It lives on the stack, since it is made so often.
class TableauRow {
public:
    TableauRow(const Tableau& tableau, int variable);
    TableauRow(const TableauRow&) = delete;
    TableauRow& operator=(const TableauRow&) = delete;

    double operator[](int column) const { return m_cells[column]; }
    /// Returns the row with its padding.
    std::span<const double> all() const { return {m_cells.data(), m_length}; }

private:
    alignas(pack * sizeof(double)) std::array<double, padded(mostMvs)> m_cells;
    std::size_t m_length;
};

/// A tableau computed from the gains alone, and so the same however its basis was reached.
struct FactoredBasis : Tableau {
    Matrix inverse; ///< G_A⁻¹: a row for each free MV, a column for each constrained CV
};

} // namespace shadowpair::optimizer
