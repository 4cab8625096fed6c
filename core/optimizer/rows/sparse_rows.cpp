#include "core/optimizer/rows/sparse_rows.h"

#include <numeric>

namespace shadowpair::optimizer {

SparseRows::SparseRows(const Matrix& matrix) : m_ends(matrix.rows() + 1) {
    for (int column = 0; column < matrix.columns(); ++column)
        for (int row = 0; row < matrix.rows(); ++row)
            m_ends[row + 1] += matrix(row, column) != 0 ? 1 : 0;
    std::partial_sum(m_ends.begin(), m_ends.end(), m_ends.begin());
    m_entries.resize(m_ends.back());
    std::vector<int> next = m_ends;
    for (int column = 0; column < matrix.columns(); ++column)
        for (int row = 0; row < matrix.rows(); ++row)
            if (matrix(row, column) != 0)
                m_entries[next[row]++] = {column, matrix(row, column)};
}

} // namespace shadowpair::optimizer
