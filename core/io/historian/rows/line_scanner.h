#pragma once

#include "core/io/historian/rows/number_batch.h"
#include "core/io/historian/rows/row_decoder.h"

namespace shadowpair::historian {

/// Reads the cells of one line of a table after another. Most cells repeat the one above them, so each line is compared
/// with the last and only what differs is parsed.
class LineScanner {
public:
    LineScanner(const Shape& shape, RowDecoder& decoder);

    /// Brings the cells up to date. Returns false if the row has too many.
    bool scan(std::string_view record);
    /// Whether the next line may be compared with this one. If not, all its cells count as changed.
    void setComparable(bool comparable) { m_comparable = comparable; }

    std::string_view lastLine() const { return m_record; }
    /// The columns that may differ from the line before, but for those of times.
    std::span<const int> changed() const { return std::span(m_changed).first(m_changedCount); }
    /// A sample for each of the changed columns.
    std::span<const double> samples() const { return m_numbers.numbers().first(m_changedCount); }
    std::string_view timeText(int column) const {
        return column == noColumn ? std::string_view() : m_timeTexts[column];
    }

private:
    struct Cell {
        std::uint32_t length = 0; ///< includes its separator
        bool isTime = false;
        /// The gap is the run of unchanged cells from this one on, as it was in line `gapLine`.
        int gapCells = 0;
        std::uint32_t gapLength = 0;
        int gapLine = -1;
        std::uint32_t start = 0; ///< its offset in the last line in which it changed
    };

    /// Returns the start of what follows the last cell.
    const char* findChanges();
    std::size_t lengthOfAnyCell(int column, const char* at);
    void readOtherCells();
    void measureGap(int first, const char* at, const char* above);

    const Shape& m_shape;
    RowDecoder& m_decoder;
    std::string m_line;
    std::string m_above;
    std::string_view m_record; ///< within `m_line`
    int m_lines = 0;
    bool m_comparable = false;
    std::vector<Cell> m_cells;
    std::vector<int> m_changed;
    std::size_t m_changedCount = 0;
    NumberBatch m_numbers;
    std::vector<std::string> m_timeTexts;
};

} // namespace shadowpair::historian
