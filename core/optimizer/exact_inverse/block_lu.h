#pragma once

#include "core/optimizer/rows/dense_rows.h"

namespace shadowpair::optimizer {

/// An order of a square matrix's rows and columns in which it is block lower triangular, with the smallest blocks.
struct BlockForm {
    std::vector<int> rows;
    std::vector<int> columns; ///< ascending within each block, which keeps a band narrow
    std::vector<int> blockEnds;
};

/// Finds the block-triangular form. A bipartite matching gives each row an unknown, which depends on the row's other
/// unknowns. The blocks are the strongly connected components of that graph, which Tarjan's algorithm finds in order.
class BlockFinder {
public:
    /// Returns false if the matrix is structurally singular.
    bool find(const SparseRows& matrix, BlockForm& form);

private:
    bool match(const SparseRows& matrix, int row, int search);
    void visit(const SparseRows& matrix, int column, BlockForm& form);

    std::vector<int> m_rowOf; ///< the row that is matched to each column
    std::vector<int> m_triedBy;
    std::vector<int> m_lowLink; ///< Tarjan's low-link of each column, as a depth in `m_stack`
    std::vector<int> m_stack;
};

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
    BlockForm m_form; ///< its rows are in the order of the pivots
    std::vector<int> m_positionOfColumn;
    // These have an entry for each row of the matrix.
    DenseRows m_factors;
    std::vector<Extent> m_extents;
    SparseRows m_earlier; ///< the terms in earlier blocks

    DenseRows m_pivotRow;
    std::vector<int> m_touched;
};

} // namespace shadowpair::optimizer
