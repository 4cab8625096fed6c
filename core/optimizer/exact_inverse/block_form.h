#pragma once

#include "core/optimizer/rows/sparse_rows.h"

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

} // namespace shadowpair::optimizer
