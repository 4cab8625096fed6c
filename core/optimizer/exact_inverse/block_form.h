#pragma once

#include "core/optimizer/rows/sparse_rows.h"

namespace shadowpair::optimizer {

/// An order of a square matrix's rows and columns in which it is block lower triangular, with the smallest blocks.
struct BlockForm {
    std::vector<int> rows;
    std::vector<int> columns; ///< rising within each block, which keeps a band narrow
    std::vector<int> blockEnds;
};

/// Each row is solved for an unknown of its own, which so depends on the row's others. The blocks are the strong
/// components of that graph, which Tarjan's search finds with those that they depend on first.
class BlockFinder {
public:
    /// False if every matrix with this pattern is singular.
    bool find(const SparseRows& matrix, BlockForm& form);

private:
    bool match(const SparseRows& matrix, int row, int search);
    void visit(const SparseRows& matrix, int column, BlockForm& form);

    std::vector<int> m_rowOf; ///< for each column
    std::vector<int> m_triedBy;
    std::vector<int> m_earliest; ///< the least depth in `m_open` that a column is known to reach
    std::vector<int> m_open;
};

} // namespace shadowpair::optimizer
