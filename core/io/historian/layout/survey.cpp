#include "core/io/historian/layout/survey.h"

#include "core/io/historian/times/written_time.h"

namespace shadowpair::historian {

int extentOf(const TextRow& row) {
    return static_cast<int>(row.rend() - std::ranges::find_if(row.rbegin(), row.rend(),
                                                              [](const std::string& cell) { return !cell.empty(); }));
}

int Survey::usualExtent() const {
    std::vector<int> extents;
    for (int row = headerRows(); row < count(head().rows); ++row)
        if (const int extent = extentOf(head().rows[row]); extent > 0)
            extents.push_back(extent);
    std::ranges::sort(extents);
    return extents.empty() ? 0 : extents[(extents.size() - 1) / 2];
}

Survey::Survey(const Sheet& sheet, const Head& head, const ReadOptions& options, const KnownNames& known)
    : m_sheet(sheet), m_head(head), m_options(options), m_known(known) {
    m_kinds.resize(head.rows.size());
    for (int row = 0; row < count(head.rows); ++row) {
        const TextRow& cells = head.rows[row];
        m_kinds[row].resize(cells.size());
        for (int column = 0; column < count(cells); ++column)
            m_kinds[row][column] = repeatsCellAbove(row, column) ? kind(row - 1, column) : kindOf(cells[column]);
        m_profiles.resize(std::max(m_profiles.size(), cells.size()));
    }
    m_headerRows = std::clamp(options.headerRows.value_or(0), 0, count(head.rows));
    const int main = findMainColumn();
    if (!options.headerRows)
        m_headerRows = firstNumericRow(main);
    findTimeColumns(main);
    if (!options.headerRows)
        findFirstDataRow(main);
    findTitleRow(main);
}

void Survey::findTitleRow(int main) {
    for (int row = m_headerRows - 1; row >= 0; --row) {
        const bool headsTimes = heading(row, main) == ColumnHeading::Times;
        if (headsTimes || (m_titleRow < 0 && extentOf(m_head.rows[row]) > 0))
            m_titleRow = row;
        if (headsTimes)
            break;
    }
    for (TimeColumn& times : m_timeColumns) {
        times.zoneMinutes = zoneOfHeading(title(times.column));
        if (!times.zoneMinutes)
            times.zoneMinutes = zoneOfHeading(title(times.timeOfDay));
    }
}

void Survey::findFirstDataRow(int main) {
    for (int row = m_headerRows - 1; row >= 0; --row) {
        if (std::ranges::count(m_kinds[row], CellKind::Blank) == count(m_kinds[row]))
            continue;
        if (!continuesData(row, m_headerRows, main))
            break;
        m_headerRows = row;
    }
    // Rows just below a header of one row are data even if their times are unreadable, and so get counted.
    while (m_headerRows > 1 &&
           2 * std::ranges::count(m_kinds[m_headerRows - 1], CellKind::Number) >= std::max(1, width() - 2) &&
           heading(m_headerRows - 1, main) == ColumnHeading::None && headed(main, ColumnHeading::Times))
        --m_headerRows;
    findTimeColumns(main);
}

Survey::CellKind Survey::kindOf(std::string_view cell) {
    if (cell.empty())
        return CellKind::Blank;
    const std::optional<double> number = numberWithEitherMark(cell);
    const bool time = (!number || *number >= leastNumericTime) && parseWrittenTime(cell);
    if (number)
        return time ? CellKind::NumericTime : CellKind::Number;
    if (time)
        return CellKind::Date;
    return isTimeOfDay(cell) ? CellKind::TimeOfDay : CellKind::Text;
}

bool Survey::repeatsCellAbove(int row, int column) const {
    return row > 0 && m_head.cell(row, column) == m_head.cell(row - 1, column);
}

Survey::CellKind Survey::kind(int row, int column) const {
    return column < count(m_kinds[row]) ? m_kinds[row][column] : CellKind::Blank;
}

int Survey::findMainColumn() {
    profileColumns();
    int dates = 0;
    int numeric = 0;
    for (const ColumnProfile& column : m_profiles) {
        dates = std::max(dates, column.times);
        numeric = std::max(numeric, 2 * column.numericTimes > column.numbers ? column.numericTimes : 0);
    }
    if (dates + numeric == 0 && count(m_kinds) == 1 && heading(0, 0) != ColumnHeading::None)
        throw InputError({m_sheet.source.file()}, "The file has a header but no rows.");
    if (dates + numeric == 0)
        throw InputError({m_sheet.source.file()},
                         "No column holds times that can be read. A history needs rows with a time, such as "
                         "2026-01-31 08:00:00, and values, with commas, semicolons or tabs between them.");
    // Many values look like serial dates, so numbers are times only where dates are too few to be more than titles.
    const bool written = dates > 4 || 2 * dates > numeric;
    m_timeKind = written ? CellKind::Date : CellKind::NumericTime;
    std::optional<int> leftmost;
    for (int column = 0; column < width(); ++column) {
        if (2 * (written ? profile(column).times : profile(column).numericTimes) <= (written ? dates : numeric))
            continue;
        leftmost = leftmost.value_or(column);
        for (int row = 0; row < count(m_kinds) && kind(row, column) != m_timeKind; ++row)
            if (heading(row, column) == ColumnHeading::Times)
                return column;
        if (written)
            break;
    }
    return leftmost.value_or(0);
}

/// Returns the first row with a time and a number, or else the last with a time.
int Survey::firstNumericRow(int main) const {
    constexpr int longestHeader = 12;
    const auto timeHeading = [&](int row) { return heading(row, main) == ColumnHeading::Times; };
    bool belowHeading = false;
    int last = 0;
    for (int row = 0; row < count(m_kinds); ++row) {
        belowHeading = belowHeading || timeHeading(row);
        if (kind(row, main) != m_timeKind)
            continue;
        last = row;
        const auto numbers = std::ranges::count(m_kinds[row], CellKind::Number) +
                             std::ranges::count(m_kinds[row], CellKind::NumericTime);
        bool title = false;
        for (int below = row + 1; !belowHeading && below < std::min(row + longestHeader, count(m_kinds)); ++below)
            title = title || (timeHeading(below) && kind(row + 1, main) != m_timeKind);
        if (!title && numbers > (m_timeKind == CellKind::NumericTime ? 1 : 0))
            return row;
    }
    return last;
}

/// A row with a time and only words is data if they are a tag's states. Otherwise it is a header row that happens to
/// contain the start of the query.
bool Survey::continuesData(int row, int next, int main) const {
    const auto timed = [&](const TimeColumn& times) { return kind(row, times.column) == m_timeKind; };
    if (std::ranges::none_of(m_timeColumns, timed))
        return false;
    bool words = false;
    for (int column = 0; column < count(m_kinds[row]); ++column) {
        const std::string_view cell = m_head.cell(row, column);
        if (cell.empty() || containsTimes(column))
            continue;
        words = true;
        if (kind(row, column) != CellKind::Text)
            return kind(row, column) != CellKind::Date && row > 0;
        if (isStateText(cell) && cell.size() > 1)
            return true;
        for (int below = next; below < count(m_kinds) && profile(column).texts > 0; ++below)
            if (kind(below, main) == m_timeKind && m_head.cell(below, column) == cell)
                return true;
    }
    return row > 0 && (inStep(row, next, main) || (kind(row - 1, main) == m_timeKind && inStep(row - 1, row, main)) ||
                       (!words && m_head.cell(row, main) != m_head.cell(next, main)));
}

bool Survey::inStep(int row, int next, int main) const {
    if (next + 1 >= count(m_kinds))
        return false;
    const auto timeAt = [&](int at) {
        const TimeColumn& times = m_timeColumns.front();
        const auto time = times.timeOfDay == noColumn ? parseWrittenTime(m_head.cell(at, main))
                                                      : parseWrittenTime(m_head.cell(at, times.column),
                                                                         m_head.cell(at, times.timeOfDay), false);
        return time ? time->read(DateOrder::DayFirst) : 0;
    };
    return timeAt(next) - timeAt(row) == timeAt(next + 1) - timeAt(next);
}

bool Survey::containsOnlyMidnights(int column) const {
    for (int row = m_headerRows; row < count(m_kinds); ++row)
        if (const auto time = parseWrittenTime(m_head.cell(row, column));
            time && time->read(DateOrder::DayFirst) % oneDay != 0)
            return false;
    return true;
}

void Survey::profileColumns() {
    std::ranges::fill(m_profiles, ColumnProfile{});
    for (int row = m_headerRows; row < count(m_kinds); ++row)
        for (int column = 0; column < count(m_kinds[row]); ++column) {
            ColumnProfile& counts = m_profiles[column];
            const std::string_view cell = m_head.cell(row, column);
            switch (kind(row, column)) {
            case CellKind::Blank: break;
            case CellKind::Date: ++counts.times; break;
            case CellKind::TimeOfDay: ++counts.timesOfDay; break;
            case CellKind::NumericTime: ++counts.numericTimes; [[fallthrough]];
            case CellKind::Number:
                if (++counts.numbers == 1 || (!counts.fractional && !repeatsCellAbove(row, column)))
                    counts.fractional = std::fmod(numberWithEitherMark(cell).value_or(0), 1) != 0;
                break;
            case CellKind::Text:
                counts.texts += isCutShortNotice(cell) ? 0 : 1;
                counts.qualityWords += qualityOfWord(cell) ? 1 : 0;
                counts.states += isStateText(cell) ? 1 : 0;
            }
        }
}

void Survey::findTimeColumns(int main) {
    profileColumns();
    const auto isClock = [&](int column, int date) {
        if (column < 0 || column >= width() || containsTimes(column))
            return false;
        const ColumnProfile& counts = profile(column);
        const bool fractionsOfDay =
            headed(column, ColumnHeading::Times) && counts.numbers > 0 && counts.numericTimes == 0;
        const std::string_view first = m_head.cell(std::min(m_headerRows, count(m_kinds) - 1), date);
        const bool named = headed(column, ColumnHeading::Times) || first.find(':') == std::string_view::npos;
        return (fractionsOfDay || (named && 2 * counts.timesOfDay > counts.filled())) && containsOnlyMidnights(date);
    };
    m_timeColumns.clear();
    for (int column = 0; column < width(); ++column) {
        const ColumnProfile& counts = profile(column);
        const auto nameOver = [&](int at) { return m_headerRows > 0 && !m_head.cell(m_headerRows - 1, at).empty(); };
        const bool introduced =
            headed(column, ColumnHeading::Times) || (!nameOver(column) && nameOver(column + 1)) ||
            (m_headerRows > 0 && lowerCase(m_head.cell(m_headerRows - 1, column)).ends_with(" time"));
        const bool numeric = m_timeKind == CellKind::NumericTime && introduced && counts.numericTimes > 0 &&
                             counts.numericTimes == counts.numbers;
        if (column != main && !numeric && (counts.times <= counts.numbers || counts.times < counts.texts))
            continue;
        TimeColumn times{column};
        for (const int beside : {column - 1, column + 1})
            times.timeOfDay = isClock(beside, column) ? beside : times.timeOfDay;
        m_timeColumns.push_back(times);
    }
}

bool Survey::containsTimes(int column) const {
    const auto next = std::ranges::lower_bound(m_timeColumns, column - 1, {}, &TimeColumn::column);
    return std::any_of(next, next + std::min<std::ptrdiff_t>(3, m_timeColumns.end() - next),
                       [&](const TimeColumn& times) { return times.column == column || times.timeOfDay == column; });
}

ColumnHeading Survey::heading(int row, int column) const {
    m_headings.resize(m_head.rows.size());
    std::vector<ColumnHeading>& ofRow = m_headings[row];
    while (count(ofRow) <= column)
        ofRow.push_back(headingOf(m_head.cell(row, count(ofRow))));
    return column < 0 ? ColumnHeading::None : ofRow[column];
}

bool Survey::headed(int column, ColumnHeading wanted) const {
    for (int row = 0; row < m_headerRows; ++row)
        if (!m_head.cell(row, column).empty() && heading(row, column) == wanted)
            return true;
    return false;
}

} // namespace shadowpair::historian
