#pragma once

#include "core/optimizer/exact_inverse/block_form.h"
#include "core/optimizer/rows/dense_rows.h"

namespace shadowpair::optimizer {

/// The LU factors of each diagonal block, with partial pivoting. No step mixes one block's rows into another's, so what
/// the pattern makes zero in a solution is exactly zero.
class BlockLu {
public:
    /// Returns false if a pivot is zero. Each of the matrix's column indices is replaced by its `positionOf`.
    bool factor(SparseRows& matrix);
    int positionOf(int column) const { return m_positionOfColumn[column]; }

    /// Solves `matrix`·X = B, where B is `rightSide`, or the identity if that is null. X has a row for each position.
    void solve(const DenseRows* rightSide, DenseRows& solution) const;

private:
    /// The span of a row's non-zero entries within its block. Skipping the rest saves most of the work on a band.
    struct Extent {
        int start = 0;
        int end = 0;
    };

    bool eliminate(int first, int end);
    /// Solves in place for the tile that starts at `column`, whose right side is zero before `firstLive`.
    void solveTile(DenseRows& solution, int column, int firstLive) const;

    BlockFinder m_finder;
    BlockForm m_form; ///< with its rows in the order of the pivots
    std::vector<int> m_positionOfColumn;
    // These have an entry for each row of the matrix.
    DenseRows m_factors;
    std::vector<Extent> m_extents;
    SparseRows m_earlier; ///< the terms in earlier blocks

    DenseRows m_pivotRow;
    std::vector<int> m_touched;
};

} // namespace shadowpair::optimizer
