#include "core/io/historian/rows/row_block.h"

#include <utility>

namespace shadowpair::historian {

void RowBlock::add(std::span<const int> cells, std::span<const double> samples) {
    constexpr int mostRows = 32; // of a hundred cells, they stay in the nearest cache
    if (m_rows == mostRows || !std::ranges::equal(cells, m_cells)) {
        handOver();
        m_cells.assign(cells.begin(), cells.end());
    }
    m_samples.insert(m_samples.end(), samples.begin(), samples.end());
    ++m_rows;
}

void RowBlock::handOver() {
    for (std::size_t i = 0; m_rows > 0 && i < m_cells.size(); ++i)
        if (const int value = m_valueOfCell[m_cells[i]]; value >= 0)
            m_columns[value].set({m_firstRow, m_firstRow + m_rows}, &m_samples[i], m_cells.size());
    m_firstRow += std::exchange(m_rows, 0);
    m_samples.clear();
}

} // namespace shadowpair::historian
