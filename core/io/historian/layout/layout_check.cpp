#include "core/io/historian/layout/layout_check.h"

#include "core/io/historian/times/written_time.h"
#include <QRegularExpression>
#include <fmt/format.h>

namespace shadowpair::historian {
namespace {

std::string tagOfRow(const Shape& shape, const TextRow& row) {
    return fmt::format("{}\n{}", cellOf(row, shape.tags.name), cellOf(row, shape.tags.field));
}

} // namespace

LayoutCheck::LayoutCheck(const Survey& survey) : m_survey(survey) {
    constexpr int mostNameColumns = 8;
    for (const TextRow* row : survey.head().samples(survey.headerRows()))
        if (std::ranges::any_of(survey.timeColumns(), [&](const TimeColumn& times) {
                return parseWrittenTime(cellOf(*row, times.column)).has_value();
            }))
            m_rows.push_back(row);
    for (const int column : survey.columnsWhere(&ColumnProfile::containsNames)) {
        const ColumnHeading heading = headingOf(survey.title(column));
        if ((heading == ColumnHeading::None || heading == ColumnHeading::TagName) &&
            count(m_nameColumns) < mostNameColumns)
            m_nameColumns.push_back(column);
    }
    std::ranges::stable_sort(m_nameColumns, {}, [&](int column) { return naming(column); });
}

int LayoutCheck::distinctIn(int column) const {
    std::set<std::string_view> cells;
    for (const TextRow* row : m_rows)
        if (!cellOf(*row, column).empty())
            cells.insert(cellOf(*row, column));
    return count(cells);
}

bool LayoutCheck::standsStill(const TimeColumn& times) const {
    return m_survey.profile(times.column).filled() > 2 && distinctIn(times.column) == 1 &&
           distinctIn(times.timeOfDay) <= 1;
}

std::vector<TimeColumn> LayoutCheck::advancingTimes() const {
    std::vector<TimeColumn> times = m_survey.timeColumns();
    std::erase_if(times, [&](const TimeColumn& column) { return standsStill(column); });
    return times.empty() ? m_survey.timeColumns() : times;
}

bool LayoutCheck::hasClashes(const Shape& shape) const {
    const TimeColumn& times = shape.times.front();
    std::map<std::string, const TextRow*> firstRows;
    int clashes = 0;
    for (const TextRow* row : m_rows) {
        const std::string key =
            fmt::format("{}\n{} {}", tagOfRow(shape, *row), cellOf(*row, times.column), cellOf(*row, times.timeOfDay));
        const TextRow* first = firstRows.try_emplace(key, row).first->second;
        const auto differs = [&](const ValueColumn& value) {
            return cellOf(*first, value.column) != cellOf(*row, value.column);
        };
        clashes += std::ranges::any_of(shape.values, differs) ? 1 : 0;
    }
    return 4 * clashes > count(m_rows);
}

/// Whether the column has a few words in turn within one tag's rows.
bool LayoutCheck::dividesTags(const Shape& shape, int column) const {
    std::set<std::string> tags;
    std::set<std::pair<std::string, std::string_view>> parts;
    int filled = 0;
    for (const TextRow* row : m_rows)
        if (const std::string_view cell = cellOf(*row, column); !cell.empty()) {
            ++filled;
            parts.emplace(*tags.insert(tagOfRow(shape, *row)).first, cell);
        }
    return parts.size() > tags.size() && 10 * filled >= 9 * count(m_rows) &&
           (naming(column) != Naming::None || 3 * count(parts) <= filled);
}

std::optional<Doubt> LayoutCheck::doubtOf(const Shape& shape) const {
    if (m_survey.timeColumns().size() > 1)
        for (const TimeColumn& times : shape.times)
            if (standsStill(times) && advancingTimes().size() < m_survey.timeColumns().size())
                return Doubt{fmt::format("The times in column {} do not advance.", times.column + 1)};
    if (m_nameColumns.empty() || shape.times.size() > 1)
        return std::nullopt;
    if (hasClashes(shape))
        return Doubt{};
    for (const int column : m_nameColumns) {
        const bool namesTags =
            shape.layout == Layout::Long ? column != shape.values.front().column : naming(column) == Naming::Tag;
        if (namesTags && dividesTags(shape, column))
            return Doubt{
                fmt::format("Column {} tells the rows of one tag apart, but they are read as one series. If it "
                            "is a part of the name, head it Parameter.",
                            column + 1),
                naming(column) != Naming::None};
    }
    return std::nullopt;
}

/// A field such as "SP" needs its owner, even if that is always the same.
bool LayoutCheck::namesAlone(int column) const {
    const int owner = m_nameColumns.front();
    if (column == owner || naming(column) <= Naming::Name)
        return true;
    const auto isCoded = [&](const TextRow* row) {
        return cellOf(*row, column).find_first_of("0123456789.") != std::string_view::npos;
    };
    return distinctIn(owner) == 1 && naming(owner) != Naming::Tag && std::ranges::any_of(m_rows, isCoded);
}

std::vector<TagColumns> LayoutCheck::namings() const {
    std::vector<TagColumns> all;
    for (const int column : m_nameColumns)
        if (namesAlone(column) && distinctIn(column) > 1)
            all.push_back({.name = column});
    for (int first = 0; first < count(m_nameColumns); ++first)
        for (int second = first + 1; second < count(m_nameColumns); ++second) {
            const int name = m_nameColumns[first];
            const int other = m_nameColumns[second];
            const bool turned = naming(name) == Naming::Field || (naming(other) != Naming::Field && other < name);
            all.push_back({.name = turned ? other : name, .field = turned ? name : other});
        }
    return all;
}

void LayoutCheck::checkSerials(Shape& shape, const std::string& file) const {
    constexpr double lastSerial = 1e5;
    const TimeColumn& times = shape.times.front();
    std::vector<Time> read;
    for (const TextRow* row : m_rows) {
        const std::string_view cell = cellOf(*row, times.column);
        const auto time = parseWrittenTime(cell);
        if (times.timeOfDay != noColumn || (time && numberWithEitherMark(cell).value_or(lastSerial) >= lastSerial))
            return;
        if (time)
            read.push_back(time->read(DateOrder::DayFirst));
    }
    std::ranges::sort(read);
    read.erase(std::ranges::unique(read).begin(), read.end());
    static const QRegularExpression duration(R"(elapsed|seconds|minutes|[(\[_ ](m?s|secs?|min)\b)",
                                             QRegularExpression::CaseInsensitiveOption);
    const std::string title(m_survey.title(times.column));
    const Time step = medianStep(read);
    if (!read.empty() && (step > 31 * oneDay || QString::fromStdString(title).contains(duration)))
        throw InputError({file, shape.dataStart.line, times.column + 1},
                         "These numbers seem to be elapsed time or values, and not a spreadsheet's serial dates. A "
                         "history needs the date and time of each row, such as 2026-01-31 08:00:00.");
    if (step >= oneDay)
        shape.warnings.push_back(fmt::format("The numbers in column {} are read as a spreadsheet's serial dates, which "
                                             "puts the rows a day or more apart.",
                                             times.column + 1));
}

} // namespace shadowpair::historian
