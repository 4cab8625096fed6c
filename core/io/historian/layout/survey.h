#pragma once

#include "core/io/historian/layout/shape.h"

namespace shadowpair::historian {

/// What a column contains, counted over the data rows of the head.
struct ColumnProfile {
    int times = 0; ///< dates in words and figures
    int timesOfDay = 0;
    int numbers = 0;
    int numericTimes = 0;    ///< the numbers that could be times
    bool fractional = false; ///< whether some number is not whole
    int texts = 0;
    int qualityWords = 0; ///< the texts that are words for a quality
    int states = 0;       ///< the texts that are flags, statuses or failures

    int filled() const { return times + timesOfDay + numbers + texts; }
    bool containsQualityWords() const { return 2 * qualityWords > filled(); }
    bool containsNames() const { return 2 * (texts - std::max(states, qualityWords)) > filled(); }
};

/// The number of cells up to the last that is not empty.
int extentOf(const TextRow& row);

/// Tells a head's header from its data, and finds the columns that contain times.
class Survey {
public:
    /// Throws InputError if no column contains times.
    Survey(const Sheet& sheet, const Head& head, const ReadOptions& options, const KnownNames& known);

    const Sheet& sheet() const { return m_sheet; }
    const ReadOptions& options() const { return m_options; }
    const KnownNames& known() const { return m_known; }
    const Head& head() const { return m_head; }
    int headerRows() const { return m_headerRows; }
    int width() const { return count(m_profiles); }
    const ColumnProfile& profile(int column) const { return m_profiles[column]; }
    const std::vector<TimeColumn>& timeColumns() const { return m_timeColumns; }
    bool containsTimes(int column) const;
    /// Whether any header row has this heading over the column.
    bool headed(int column, ColumnHeading wanted) const;
    ColumnHeading heading(int row, int column) const;
    /// The cell over the column in the row that heads the times, or else in the last of the header.
    std::string_view title(int column) const { return m_titleRow < 0 ? "" : m_head.cell(m_titleRow, column); }
    /// The extent of most data rows.
    int usualExtent() const;

    /// The columns, other than times, whose profile passes the test.
    template <typename Test>
    std::vector<int> columnsWhere(Test test) const {
        std::vector<int> columns;
        for (int column = 0; column < width(); ++column)
            if (!containsTimes(column) && std::invoke(test, profile(column)))
                columns.push_back(column);
        return columns;
    }

private:
    enum class CellKind : std::uint8_t { Blank, Text, Number, NumericTime, Date, TimeOfDay };

    static CellKind kindOf(std::string_view cell);
    bool repeatsCellAbove(int row, int column) const;
    CellKind kind(int row, int column) const;
    int findMainColumn();
    int firstNumericRow(int main) const;
    bool continuesData(int row, int next, int main) const;
    bool inStep(int row, int next, int main) const;
    bool containsOnlyMidnights(int column) const;
    void findFirstDataRow(int main);
    void findTitleRow(int main);
    void profileColumns();
    void findTimeColumns(int main);

    const Sheet& m_sheet;
    const Head& m_head;
    const ReadOptions& m_options;
    const KnownNames& m_known;
    std::vector<std::vector<CellKind>> m_kinds;
    mutable std::vector<std::vector<ColumnHeading>> m_headings; ///< of the rows that were asked for
    CellKind m_timeKind = CellKind::Date;
    int m_headerRows = 0;
    int m_titleRow = -1;
    std::vector<ColumnProfile> m_profiles;
    std::vector<TimeColumn> m_timeColumns;
};

} // namespace shadowpair::historian
