#pragma once

#include "core/optimizer/exact_inverse/block_form.h"
#include "core/optimizer/rows/dense_rows.h"

namespace shadowpair::optimizer {

/// The LU factors of each diagonal block, with partial pivoting. No step mixes one block's rows into another's, so what
/// the pattern makes zero in a solution is exactly zero.
class BlockLu {
public:
    /// False if a pivot is zero. The matrix's columns are renumbered: each becomes its `placeOf`.
    bool factor(SparseRows& matrix);
    int placeOf(int column) const { return m_placeOfColumn[column]; }

    /// X with `matrix`·X = B, which has a row for each place. B is `rightSide`, or the identity if that is null.
    void solve(const DenseRows* rightSide, DenseRows& solution) const;

private:
    /// Of one row within its block: a band keeps most of the work away.
    struct Extent {
        int start = 0;
        int end = 0;
    };

    bool eliminate(int first, int end);
    /// In place. The right side is zero in these columns at every place before `firstLive`.
    void solveStretch(DenseRows& solution, int column, int firstLive) const;

    BlockFinder m_finder;
    BlockForm m_form; ///< with its rows in the order of the pivots
    std::vector<int> m_placeOfColumn;
    // These have an entry for each row of the matrix.
    DenseRows m_factors;
    std::vector<Extent> m_extents;
    SparseRows m_earlier; ///< the terms in earlier blocks

    DenseRows m_pivotRow;
    std::vector<int> m_touched;
};

} // namespace shadowpair::optimizer
