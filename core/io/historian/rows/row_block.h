#pragma once

#include "core/io/historian/rows/column_changes.h"

namespace shadowpair::historian {

/// Rows in which the same cells change are kept as they come, and handed to their columns a few at a time. Writing to a
/// hundred far places by turns is slow.
class RowBlock {
public:
    /// `valueOfCell` has the place in `columns` for each cell of a row, or -1. Both must outlive the block.
    RowBlock(std::span<ColumnChanges> columns, std::span<const int> valueOfCell)
        : m_columns(columns), m_valueOfCell(valueOfCell) {}

    /// Takes the next row: the cells that may have changed, with a sample for each.
    void add(std::span<const int> cells, std::span<const double> samples);
    /// Brings the columns up to date.
    void handOver();

private:
    std::span<ColumnChanges> m_columns;
    std::span<const int> m_valueOfCell;
    int m_firstRow = 0;
    int m_rows = 0;
    std::vector<int> m_cells;
    std::vector<double> m_samples; ///< row after row
};

} // namespace shadowpair::historian
