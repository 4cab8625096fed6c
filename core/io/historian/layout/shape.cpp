#include "core/io/historian/layout/shape.h"

#include "core/io/historian/layout/header_rows.h"
#include "core/io/historian/layout/layout_check.h"
#include "core/io/historian/layout/long_shape.h"
#include "core/io/historian/layout/quality_columns.h"
#include "core/io/historian/times/written_time.h"

#include <array>
#include <fmt/format.h>

namespace shadowpair::historian {
namespace {

void findValueColumns(Shape& shape, const Survey& survey, const std::vector<TimeColumn>& all,
                      std::optional<Layout> wanted, const KnownNames& known) {
    const std::vector<int> judged = findQualifiedColumns(survey, known);
    const bool oneTime = wanted == Layout::Wide || wanted == Layout::Single;
    const bool valuesLead =
        all.size() > 1 && all.front().column > 0 && survey.profile(all.front().column - 1).numbers > 0 &&
        all.back().column + 1 >= survey.usualExtent() && !survey.containsTimes(all.back().column - 1);
    int owner = 0;
    std::vector<bool> used(all.size());
    for (int column = 0; column < survey.width(); ++column) {
        const int next = std::min(owner + 1, count(all) - 1);
        // Of two time columns side by side, such as local time and UTC, the first is read.
        if (!oneTime && (valuesLead ? column > all[owner].column : column == all[next].column))
            owner = next;
        if (survey.containsTimes(column) || judged[column] != noColumn)
            continue;
        int first = owner;
        while (first > 0 && !used[first] &&
               std::max(all[first - 1].column, all[first - 1].timeOfDay) + 1 == all[first].column && !valuesLead)
            --first;
        if (!used[first])
            shape.times.push_back(all[first]);
        used[first] = true;
        shape.values.push_back({column, noColumn, count(shape.times) - 1});
    }
    for (int column = 0; column < survey.width(); ++column)
        if (const auto value = std::ranges::lower_bound(shape.values, judged[column], {}, &ValueColumn::column);
            value != shape.values.end() && value->column == judged[column])
            addQuality(*value, survey, column);
}

/// Cells beyond the width show that a row is damaged, so it must not be stretched by such a row.
void decideWidth(Shape& shape, const Survey& survey, const std::string& file) {
    const int usual = survey.usualExtent();
    const auto tooShort = [&](const TextRow& row) { return count(row) < usual; };
    if (shape.delimiters.separator == ',' && count(shape.names) > 1 && std::ranges::all_of(shape.header, tooShort) &&
        shape.times.size() == 1)
        throw InputError({file, shape.dataStart.line},
                         fmt::format("The rows have {} but the header has {}. If the numbers have decimal commas, "
                                     "export again with semicolons between the cells.",
                                     counted(usual, "cell"), count(shape.names)));
    shape.width = shape.times.size() > 1 || !shape.nameRow ? survey.width() : std::max(usual, extentOf(shape.names));
    if (shape.times.size() == 1 && !shape.nameRow &&
        count(survey.columnsWhere([](const ColumnProfile& column) { return column.filled() > 1; })) <= 1)
        shape.width = std::max(usual, shape.values.front().column + 1);
    std::erase_if(shape.values, [&](const ValueColumn& value) { return value.column >= shape.width; });
    for (const TimeColumn& times : survey.timeColumns())
        shape.width = std::max({shape.width, times.column + 1, times.timeOfDay + 1});
    for (const ValueColumn& value : shape.values)
        shape.width = std::max({shape.width, value.quality + 1,
                                value.otherQualities.empty() ? 0 : value.otherQualities.back().column + 1});
}

void shapeAsTable(Shape& shape, const Survey& survey, const std::vector<TimeColumn>& times, const Sheet& sheet,
                  const ReadOptions& options, const KnownNames& known) {
    const std::string& file = sheet.source.file();
    findValueColumns(shape, survey, times, options.layout, known);
    if (shape.values.empty())
        throw InputError({file},
                         "The rows have times but no values. Cells must have commas, semicolons or tabs between them.");
    if (options.nameRow && (*options.nameRow < 1 || *options.nameRow > shape.headerRows))
        throw InputError({file}, fmt::format("The names can't be in row {}, since the header has {}.", *options.nameRow,
                                             counted(shape.headerRows, "row")));
    if (options.layout != Layout::Single)
        nameColumns(shape, survey, options.nameRow ? std::optional(*options.nameRow - 1) : std::nullopt, known);
    decideWidth(shape, survey, file);
    numberRepeatedNames(shape.values, shape.warnings);
    shape.layout = shape.times.size() > 1 || options.layout == Layout::Paired ? Layout::Paired : Layout::Wide;
    const auto inUse = [&](const ValueColumn& value) { return survey.profile(value.column).filled() > 0; };
    if (!shape.nameRow && shape.times.size() == 1 && std::ranges::count_if(shape.values, inUse) == 1) {
        shape.layout = Layout::Single;
        std::ranges::find_if(shape.values, inUse)->name = sheet.name;
        shape.namedAfterFile = true;
    } else if (options.layout == Layout::Single) {
        throw InputError({file},
                         "A file of a single tag has one column of values, and this has not. Choose another layout.");
    }
}

/// The shape that the headings suggest, with these times.
Shape guessShape(Shape shape, const Survey& survey, const std::vector<TimeColumn>& times, const Sheet& sheet,
                 const ReadOptions& options, const KnownNames& known) {
    const bool insisted = options.layout == Layout::Long;
    const bool mayBeLong =
        insisted ||
        (!options.layout && (times.size() == 1 || columnHeaded(survey, {ColumnHeading::TagName}) != noColumn));
    if (mayBeLong && shapeAsLong(shape, survey, times.front(), {}, insisted, known))
        return shape;
    if (insisted)
        throw InputError({sheet.source.file()},
                         "A long file needs columns of tags, times and values. Head them Tag, Time and Value.");
    shapeAsTable(shape, survey, times, sheet, options, known);
    return shape;
}

/// The first guess against which nothing speaks, or else the first of all with a warning.
Shape checkedShape(const Shape& blank, const Survey& survey, const Sheet& sheet, const ReadOptions& options,
                   const KnownNames& known) {
    const LayoutCheck check(survey);
    Shape shape = guessShape(blank, survey, survey.timeColumns(), sheet, options, known);
    std::optional<Doubt> doubt = check.doubtOf(shape);
    if (doubt && doubt->tryOthers) {
        const std::vector<TimeColumn> times = check.advancingTimes();
        shape = guessShape(blank, survey, times, sheet, options, known);
        doubt = check.doubtOf(shape);
        const bool mayBeLong = options.layout.value_or(Layout::Long) == Layout::Long;
        for (const TagColumns& names : check.namings())
            if (Shape other = blank;
                doubt && doubt->tryOthers && mayBeLong &&
                shapeAsLong(other, survey, times.front(), names, options.layout.has_value(), known))
                if (const auto left = check.doubtOf(other); !left || !left->tryOthers) {
                    shape = std::move(other);
                    doubt = left;
                }
    }
    if (doubt && !doubt->warning.empty())
        shape.warnings.push_back(doubt->warning);
    check.checkSerials(shape, sheet.source.file());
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

} // namespace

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
    const Survey survey(head, sheet.source.file(), options.headerRows);
    if (!sheet.inWorkbook && lacksFirstTitle(survey)) {
        Head shifted = head;
        shifted.rows[0].emplace(shifted.rows[0].begin());
        Shape shape = findShape(sheet, shifted, options, known);
        shape.warnings.emplace_back("The header is one cell short, so the first column is taken to have no title.");
        return shape;
    }
    Shape shape;
    shape.delimiters = head.delimiters;
    shape.headerRows = survey.headerRows();
    shape.header.assign(head.rows.begin(), head.rows.begin() + shape.headerRows);
    shape.dataStart = head.starts[shape.headerRows];
    shape.dataEnd = sheet.source.size();
    shape = checkedShape(shape, survey, sheet, options, known);
    for (ValueColumn& value : shape.values)
        if (const auto unit = sheet.units.find(value.column); unit != sheet.units.end())
            value.unit = unit->second;
    shape.warnings.insert(shape.warnings.end(), sheet.warnings.begin(), sheet.warnings.end());
    chooseDecimalMark(shape, sheet, head, options);
    return shape;
}

void chooseDecimalMark(Shape& shape, const Sheet& sheet, const Head& head, const ReadOptions& options) {
    std::array<int, 2> certain{};
    std::array<std::string, 2> doubtful; // such as 1.234 and 1,234
    std::vector<int> columns;
    for (const ValueColumn& value : shape.values) {
        columns.push_back(value.column);
        columns.insert(columns.end(), value.spares.begin(), value.spares.end());
    }
    for (int row = shape.headerRows; row < count(head.rows); ++row)
        for (const int column : columns) {
            const std::string cell = withLeadingMinus(head.cell(row, column));
            const std::size_t mark = cell.find_first_of(sheet.inWorkbook ? "," : ".,");
            if (mark == std::string_view::npos)
                continue;
            if (const auto needed = decimalMarkOf(cell))
                ++certain[static_cast<std::size_t>(*needed)];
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

} // namespace shadowpair::historian
