#include "core/io/historian/layout/shape.h"

#include "core/io/historian/layout/columns.h"
#include "core/io/historian/layout/survey.h"
#include "core/io/historian/times/written_time.h"

#include <QRegularExpression>
#include <fmt/format.h>

#include <array>

namespace shadowpair::historian {
namespace {

std::string tagOfRow(const Shape& shape, const TextRow& row) {
    return fmt::format("{}\n{}", cellOf(row, shape.tags.name), cellOf(row, shape.tags.field));
}

/// A reason to think that a guessed shape is wrong.
struct Doubt {
    std::string warning; ///< shown if no other reading does better; empty if reading the rows will warn anyway
    bool tryOthers = true;
};

/// Tests guessed shapes against the first rows and some from further on.
class LayoutCheck {
public:
    explicit LayoutCheck(const Survey& survey) : m_survey(survey) {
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

    /// Finds times that don't advance, a tag with two values at one time, or a column of names left unexplained.
    std::optional<Doubt> doubtOf(const Shape& shape) const {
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

    /// The time columns that do not stand still, or all if none moves.
    std::vector<TimeColumn> advancingTimes() const {
        std::vector<TimeColumn> times = m_survey.timeColumns();
        std::erase_if(times, [&](const TimeColumn& column) { return standsStill(column); });
        return times.empty() ? m_survey.timeColumns() : times;
    }

    /// The columns, alone and in pairs, that could name each row's tag, the likeliest first.
    std::vector<TagColumns> namings() const {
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

    /// Throws InputError if numbers were taken for serial dates that can't be, and warns if that is unlikely.
    void checkSerials(Shape& shape) const {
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
            throw InputError({m_survey.sheet().source.file(), shape.dataStart.line, times.column + 1},
                             "These numbers seem to be elapsed time or values, and not a spreadsheet's serial dates. A "
                             "history needs the date and time of each row, such as 2026-01-31 08:00:00.");
        if (step >= oneDay)
            shape.warnings.push_back(
                fmt::format("The numbers in column {} are read as a spreadsheet's serial dates, which "
                            "puts the rows a day or more apart.",
                            times.column + 1));
    }

private:
    int distinctIn(int column) const {
        std::set<std::string_view> cells;
        for (const TextRow* row : m_rows)
            if (!cellOf(*row, column).empty())
                cells.insert(cellOf(*row, column));
        return count(cells);
    }

    bool standsStill(const TimeColumn& times) const {
        return m_survey.profile(times.column).filled() > 2 && distinctIn(times.column) == 1 &&
               distinctIn(times.timeOfDay) <= 1;
    }

    bool hasClashes(const Shape& shape) const {
        const TimeColumn& times = shape.times.front();
        std::map<std::string, const TextRow*> firstRows;
        int clashes = 0;
        for (const TextRow* row : m_rows) {
            const std::string key = fmt::format("{}\n{} {}", tagOfRow(shape, *row), cellOf(*row, times.column),
                                                cellOf(*row, times.timeOfDay));
            const TextRow* first = firstRows.try_emplace(key, row).first->second;
            const auto differs = [&](const ValueColumn& value) {
                return cellOf(*first, value.column) != cellOf(*row, value.column);
            };
            clashes += std::ranges::any_of(shape.values, differs) ? 1 : 0;
        }
        return 4 * clashes > count(m_rows);
    }

    /// Whether the column has a few words in turn within one tag's rows.
    bool dividesTags(const Shape& shape, int column) const {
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

    /// A field such as "SP" needs its owner, even if that is always the same.
    bool namesAlone(int column) const {
        const int owner = m_nameColumns.front();
        if (column == owner || naming(column) <= Naming::Name)
            return true;
        const auto isCoded = [&](const TextRow* row) {
            return cellOf(*row, column).find_first_of("0123456789.") != std::string_view::npos;
        };
        return distinctIn(owner) == 1 && naming(owner) != Naming::Tag && std::ranges::any_of(m_rows, isCoded);
    }

    Naming naming(int column) const { return namingOf(m_survey.title(column)); }

    const Survey& m_survey;
    std::vector<const TextRow*> m_rows;
    std::vector<int> m_nameColumns;
};

/// The shape that the headings suggest, with these times.
Shape guessShape(Shape shape, const Survey& survey, const std::vector<TimeColumn>& times) {
    const bool insisted = survey.options().layout == Layout::Long;
    const bool mayBeLong =
        insisted ||
        (!survey.options().layout && (times.size() == 1 || columnHeaded(survey, {ColumnHeading::TagName}) != noColumn));
    if (mayBeLong && shapeAsLong(shape, survey, times.front(), {}))
        return shape;
    if (insisted)
        throw InputError({survey.sheet().source.file()},
                         "A long file needs columns of tags, times and values. Head them Tag, Time and Value.");
    shapeAsTable(shape, survey, times);
    return shape;
}

/// Returns the first guess that passes the check. If none does, it returns the likeliest, with a warning.
Shape checkedShape(const Shape& blank, const Survey& survey) {
    const LayoutCheck check(survey);
    Shape shape = guessShape(blank, survey, survey.timeColumns());
    std::optional<Doubt> doubt = check.doubtOf(shape);
    if (doubt && doubt->tryOthers) {
        const std::vector<TimeColumn> times = check.advancingTimes();
        shape = guessShape(blank, survey, times);
        doubt = check.doubtOf(shape);
        const bool mayBeLong = survey.options().layout.value_or(Layout::Long) == Layout::Long;
        for (const TagColumns& names : check.namings())
            if (Shape other = blank;
                doubt && doubt->tryOthers && mayBeLong && shapeAsLong(other, survey, times.front(), names))
                if (const auto left = check.doubtOf(other); !left || !left->tryOthers) {
                    shape = std::move(other);
                    doubt = left;
                }
    }
    if (doubt && !doubt->warning.empty())
        shape.warnings.push_back(doubt->warning);
    check.checkSerials(shape);
    return shape;
}

/// Whether the header leaves out the first column's title, as R's does, so that each name stands one place too early.
bool lacksFirstTitle(const Survey& survey) {
    if (survey.headerRows() != 1 || survey.timeColumns().size() != 1 || survey.title(0).empty() ||
        count(survey.head().rows[0]) != survey.usualExtent() - 1)
        return false;
    if (survey.head().rows[0].size() == 1 && survey.title(0).find(' ') != std::string_view::npos)
        return false; // a title over the whole file
    const int times = survey.timeColumns().front().column;
    if (times > 0)
        return headingOf(survey.title(times - 1)) == ColumnHeading::Times &&
               survey.timeColumns().front().timeOfDay == noColumn;
    // Decimal commas make rows longer than their header too.
    return headingOf(survey.title(0)) == ColumnHeading::None &&
           (survey.head().delimiters.separator != ',' ||
            !survey.columnsWhere([](const ColumnProfile& column) { return column.fractional; }).empty());
}

/// Chooses the decimal mark by a vote among the shape's value columns, unless the options name it.
void chooseDecimalMark(Shape& shape, const Sheet& sheet, const Head& head, const ReadOptions& options) {
    std::array<int, 2> certain{};
    std::array<std::string, 2> doubtful; // such as 1.234 and 1,234
    std::vector<int> columns;
    for (const ValueColumn& value : shape.values) {
        columns.push_back(value.column);
        columns.insert(columns.end(), value.spares.begin(), value.spares.end());
    }
    for (const int column : columns)
        for (int row = shape.headerRows, end = row; row < count(head.rows); row = end) {
            const std::string_view written = head.cell(row, column);
            while (end < count(head.rows) && head.cell(end, column) == written)
                ++end;
            const std::string cell = withPlainSign(written);
            const std::size_t mark = std::min(cell.find(','), sheet.inWorkbook ? std::string::npos : cell.find('.'));
            if (mark == std::string_view::npos)
                continue;
            if (const auto needed = decimalMarkOf(cell))
                certain[static_cast<std::size_t>(*needed)] += end - row;
            else if (parseNumber(cell))
                doubtful[cell[mark] == ',' ? 1 : 0] = cell;
        }
    shape.decimalMarkCertain = options.decimalMark || certain[0] + certain[1] > 0;
    const char separator = shape.delimiters.separator;
    bool comma = certain[1] > certain[0];
    if (!shape.decimalMarkCertain) {
        comma = doubtful[0].empty() && (doubtful[1].empty() ? separator == ';' : separator != ',');
        const std::string_view example = doubtful[doubtful[1].empty() ? 0 : 1];
        if (!doubtful[1].empty() || (!doubtful[0].empty() && separator == ';'))
            shape.doubtfulNumber = example;
    }
    shape.decimalMark = options.decimalMark.value_or(comma ? DecimalMark::Comma : DecimalMark::Point);
}

/// Returns the scheme that the head's codes suggest, so that the rows seldom need a second reading.
QualityScheme guessQualityScheme(const Shape& shape, const Head& head, const ReadOptions& options) {
    QualityCounts counts;
    for (const ValueColumn& value : shape.values)
        for (int row = shape.headerRows; value.quality != noColumn && row < count(head.rows); ++row)
            if (const std::string_view code = head.cell(row, value.quality); !code.empty())
                ++counts[std::string(code)];
    return {counts, options.qualityCodes};
}

} // namespace

bool sameForm(const Shape& a, const Shape& b) {
    const auto form = [](const Shape& shape) {
        return std::tie(shape.layout, shape.delimiters.separator, shape.decimalMark, shape.doubtfulNumber,
                        shape.headerRows, shape.nameRow, shape.width, shape.times, shape.tags, shape.warnings);
    };
    const auto place = [](const ValueColumn& value) {
        return std::tuple(value.column, value.quality, value.times, value.otherQualities.size(), value.spares.size());
    };
    return form(a) == form(b) && std::ranges::equal(a.values, b.values, {}, place, place);
}

void numberRepeatedNames(std::vector<ValueColumn>& values, Warnings& warnings) {
    std::map<std::string, int> uses;
    for (const ValueColumn& value : values)
        uses[value.name] = 0;
    std::vector<std::string> repeated;
    for (ValueColumn& value : values) {
        int& number = uses[value.name];
        if (value.name.empty() || ++number == 1)
            continue;
        while (uses.contains(fmt::format("{} ({})", value.name, number)))
            ++number;
        value.name = fmt::format("{} ({})", value.name, number);
        repeated.push_back(inQuotes(value.name));
    }
    if (!repeated.empty())
        warnings.push_back(fmt::format("Names are repeated, so the later columns are read as {}.", listed(repeated)));
}

Shape findShape(const Sheet& sheet, const Head& head, const ReadOptions& options, const KnownNames& known) {
    const Survey survey(sheet, head, options, known);
    if (!sheet.inWorkbook && lacksFirstTitle(survey)) {
        Head shifted = head;
        shifted.rows[0].emplace(shifted.rows[0].begin());
        Shape shape = findShape(sheet, shifted, options, known);
        shape.warnings.emplace_back("The header is one cell short, so the first column is taken to have no title.");
        return shape;
    }
    Shape shape = checkedShape({.delimiters = head.delimiters,
                                .headerRows = survey.headerRows(),
                                .dataStart = head.starts[survey.headerRows()],
                                .dataEnd = sheet.source.size(),
                                .header = TextTable(head.rows.begin(), head.rows.begin() + survey.headerRows())},
                               survey);
    for (ValueColumn& value : shape.values)
        if (const auto unit = sheet.units.find(value.column); unit != sheet.units.end())
            value.unit = unit->second;
    shape.warnings.insert(shape.warnings.end(), sheet.warnings.begin(), sheet.warnings.end());
    chooseDecimalMark(shape, sheet, head, options);
    shape.qualityScheme = guessQualityScheme(shape, head, options);
    return shape;
}

} // namespace shadowpair::historian
