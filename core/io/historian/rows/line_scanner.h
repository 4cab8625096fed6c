#pragma once

#include "core/io/historian/rows/row_decoder.h"

namespace shadowpair::historian {

/// Reads the cells of one line of a table after another. Most cells repeat the one above them, so each line is compared
/// with the last and only what differs is parsed.
class LineScanner {
public:
    LineScanner(const Shape& shape, RowDecoder& decoder);

    /// Brings the cells up to date. False if the row has too many.
    bool scan(std::string_view record);
    /// Whether the next line may be compared with this one. If not, all its cells count as changed.
    void setComparable(bool comparable) { m_comparable = comparable; }

    std::string_view lastLine() const { return {m_line.data(), m_lineLength}; }
    /// The columns that may differ from the line before.
    std::span<const int> changed() const { return std::span(m_changed).first(m_changedCount); }
    double sample(int column) const { return m_cells[column].sample; }
    std::string_view timeText(int column) const {
        return column == noColumn ? std::string_view() : m_timeTexts[column];
    }

private:
    struct Cell {
        double sample = emptySample;
        std::uint32_t length = 0; ///< with its separator
        bool isTime = false;
        bool mayBeNumber = true; ///< a plain one, which ends at the separator
        /// The unchanged cells from this one on, in the last line that looked.
        std::int64_t gapLine = -1;
        int gapCells = 0;
        std::uint32_t gapLength = 0;
    };

    const char* readAnyCell(int column, const char* at);
    void measureGap(int first, const char* at, const char* above);

    const Shape& m_shape;
    RowDecoder& m_decoder;
    std::string m_line;
    std::string m_above;
    std::size_t m_lineLength = 0;
    std::int64_t m_lines = 0;
    bool m_comparable = false;
    std::vector<Cell> m_cells;
    std::vector<int> m_changed;
    std::size_t m_changedCount = 0;
    std::vector<std::string> m_timeTexts;
};

} // namespace shadowpair::historian
