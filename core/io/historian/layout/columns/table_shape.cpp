#include "core/io/historian/layout/columns.h"

#include "core/io/historian/times/written_time.h"

#include <fmt/format.h>

namespace shadowpair::historian {
namespace {

bool looksLikeUnit(std::string_view text) {
    return text.size() <= 12 &&
           (text.find_first_of("/%") != std::string_view::npos || text.find("°") != std::string_view::npos ||
            (text.size() <= 5 && text.find_first_of("0123456789_.") == std::string_view::npos));
}

double tagLikeness(std::string_view text) {
    if (looksLikeUnit(text) || text.find('"') != std::string_view::npos || parseNumber(text))
        return 0;
    const bool coded = text.find_first_of("0123456789_.-:") != std::string_view::npos || lowerCase(text) != text;
    if (text.find(' ') == std::string_view::npos)
        return coded ? 1 : 0.5;
    const std::size_t dot = text.rfind('.');
    return dot != std::string_view::npos && findColumn(Kind::Mv, text.substr(dot + 1)) ? 1 : 0;
}

/// What a header row's cells are like. Each figure is a share of the value columns, from 0 to 1.
struct RowTraits {
    int row = 0;
    ColumnHeading heading = ColumnHeading::None; ///< what the row calls itself, over the times
    double filled = 0;
    double distinct = 0;
    double tagLike = 0;
    double unitLike = 0;
    double phrases = 0;
    double known = 0;

    double nameScore() const {
        double said = heading == ColumnHeading::Times ? 0.6 : 0;
        if (heading == ColumnHeading::TagName || heading == ColumnHeading::Unit ||
            heading == ColumnHeading::Description)
            said = heading == ColumnHeading::TagName ? 2 : -3;
        return 2 * filled + distinct + tagLike - 0.5 * unitLike + (known > 0 ? 2 + 4 * known : 0) + said;
    }
    double unitScore() const {
        return (heading == ColumnHeading::Unit ? 2 : 0) + (heading == ColumnHeading::Description ? -2 : 0) +
               unitLike / filled;
    }
    double descriptionScore() const { return (heading == ColumnHeading::Description ? 2 : 0) + phrases + filled; }
};

/// The cell over a value column, or over its own time column if the name stands there.
std::string_view headerCell(const Shape& shape, const Head& head, int row, const ValueColumn& value) {
    const std::string_view cell = head.cell(row, value.column);
    const ColumnHeading heading = headingOf(cell);
    const int times = shape.times[value.times].column;
    if (cell.empty() && shape.times.size() > 1 && value.column == times + 1 &&
        headingOf(head.cell(row, times)) == ColumnHeading::None)
        return head.cell(row, times);
    const bool startOfQuery = cell.size() >= 10 && !parseNumber(cell) && parseWrittenTime(cell);
    return heading == ColumnHeading::Value || startOfQuery ? std::string_view() : cell;
}

RowTraits traitsOf(const Shape& shape, const Survey& survey, int row) {
    RowTraits traits{row, survey.heading(row, shape.times.front().column)};
    const auto inUse = [&](const ValueColumn& value) { return survey.profile(value.column).filled() > 0; };
    const auto used = std::ranges::count_if(shape.values, inUse);
    const double share = 1 / static_cast<double>(used > 0 ? used : std::ssize(shape.values));
    std::unordered_set<std::string> seen;
    for (const ValueColumn& value : shape.values) {
        const std::string text = plainTagName(headerCell(shape, survey.head(), row, value));
        if (text.empty() || (used > 0 && !inUse(value)))
            continue;
        traits.filled += share;
        traits.distinct += seen.insert(text).second ? share : 0;
        traits.tagLike += share * tagLikeness(text);
        traits.unitLike += looksLikeUnit(text) ? share : 0;
        traits.phrases += text.find(' ') != std::string::npos ? share : 0;
        traits.known += survey.known().match(text) ? share : 0;
    }
    return traits;
}

/// Takes the row with the best score, if that is at least `least`, out of the list.
std::optional<int> takeBestRow(std::vector<RowTraits>& rows, double (RowTraits::*score)() const, double least) {
    const auto best = std::ranges::max_element(
        rows, [&](const RowTraits& a, const RowTraits& b) { return (a.*score)() < (b.*score)() - 1e-9; });
    if (best == rows.end() || (*best.*score)() < least)
        return std::nullopt;
    const int row = best->row;
    rows.erase(best);
    return row;
}

/// The names that two rows give together, if the upper has variables, each over one or more fields in the lower.
std::optional<TextRow> namesInTwoRows(const Shape& shape, const Head& head, int upper) {
    if (upper < 0 || upper + 1 >= shape.headerRows || shape.times.size() > 1)
        return std::nullopt;
    TextRow names;
    std::set<std::string_view> fields;
    std::string owner;
    int spanned = 0;
    int fieldWords = 0;
    for (const ValueColumn& value : shape.values) {
        const std::string above = plainTagName(head.cell(upper, value.column));
        const std::string_view field = head.cell(upper + 1, value.column);
        spanned += !field.empty() && (above.empty() || above == owner) ? 1 : 0;
        owner = above.empty() ? owner : above;
        if (owner.empty())
            return std::nullopt;
        fieldWords += isFieldWord(field) ? 1 : 0;
        fields.insert(field);
        names.push_back(field.empty() || field == owner ? above : owner + "." + std::string(field));
    }
    const bool lowerChosen = shape.nameRow == upper + 1;
    const bool needsBoth = spanned > 0 ? 2 * fieldWords >= count(names) || (lowerChosen && fields.size() < names.size())
                                       : lowerChosen && fieldWords == count(names) && names.size() > 1;
    return needsBoth && std::set(names.begin(), names.end()).size() == names.size() ? std::optional(names)
                                                                                    : std::nullopt;
}

/// Finds the header rows that contain names, descriptions and units, and gives them to the shape's value columns.
void nameColumns(Shape& shape, const Survey& survey) {
    const auto nameRow = survey.options().nameRow ? std::optional(*survey.options().nameRow - 1) : std::nullopt;
    std::vector<RowTraits> rows;
    for (int row = 0; row < shape.headerRows; ++row)
        if (const RowTraits traits = traitsOf(shape, survey, row); traits.filled > 0 && row != nameRow)
            rows.push_back(traits);
    // Over a column that is headed "Value", any other text is more likely a title than a name.
    const bool headedAsValue =
        shape.values.size() == 1 && survey.headed(shape.values.front().column, ColumnHeading::Value);
    shape.nameRow = nameRow ? nameRow : takeBestRow(rows, &RowTraits::nameScore, headedAsValue ? 4 : 0.5);
    std::optional<TextRow> joinedNames;
    for (const int upper : {shape.nameRow.value_or(-1), shape.nameRow.value_or(-1) - 1})
        if (!joinedNames && !nameRow) {
            joinedNames = namesInTwoRows(shape, survey.head(), upper);
            std::erase_if(rows, [&](const RowTraits& traits) {
                return joinedNames && (traits.row == upper || traits.row == upper + 1);
            });
        }
    std::erase_if(rows,
                  [](const RowTraits& traits) { return traits.filled < 0.3 && traits.heading == ColumnHeading::None; });
    const auto unitRow = takeBestRow(rows, &RowTraits::unitScore, 0.5);
    const auto descriptionRow = takeBestRow(rows, &RowTraits::descriptionScore, 1);
    for (ValueColumn& value : shape.values) {
        const auto textIn = [&](std::optional<int> row) {
            return row ? headerCell(shape, survey.head(), *row, value) : std::string_view();
        };
        value.name = joinedNames ? (*joinedNames)[&value - shape.values.data()] : plainTagName(textIn(shape.nameRow));
        value.unit = textIn(unitRow);
        value.description = textIn(descriptionRow);
    }
    if (shape.nameRow)
        shape.names = survey.head().rows[*shape.nameRow];
}

void findValueColumns(Shape& shape, const Survey& survey, const std::vector<TimeColumn>& all) {
    const std::vector<int> judged = findQualifiedColumns(survey);
    const bool oneTime = survey.options().layout == Layout::Wide || survey.options().layout == Layout::Single;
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
void decideWidth(Shape& shape, const Survey& survey) {
    const int usual = survey.usualExtent();
    const auto tooShort = [&](const TextRow& row) { return count(row) < usual; };
    if (shape.delimiters.separator == ',' && count(shape.names) > 1 && std::ranges::all_of(shape.header, tooShort) &&
        shape.times.size() == 1)
        throw InputError({survey.sheet().source.file(), shape.dataStart.line},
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

} // namespace

void shapeAsTable(Shape& shape, const Survey& survey, const std::vector<TimeColumn>& times) {
    const ReadOptions& options = survey.options();
    const std::string& file = survey.sheet().source.file();
    findValueColumns(shape, survey, times);
    if (shape.values.empty())
        throw InputError({file},
                         "The rows have times but no values. Cells must have commas, semicolons or tabs between them.");
    if (options.nameRow && (*options.nameRow < 1 || *options.nameRow > shape.headerRows))
        throw InputError({file}, fmt::format("The names can't be in row {}, since the header has {}.", *options.nameRow,
                                             counted(shape.headerRows, "row")));
    if (options.layout != Layout::Single)
        nameColumns(shape, survey);
    decideWidth(shape, survey);
    numberRepeatedNames(shape.values, shape.warnings);
    shape.layout = shape.times.size() > 1 || options.layout == Layout::Paired ? Layout::Paired : Layout::Wide;
    const auto inUse = [&](const ValueColumn& value) { return survey.profile(value.column).filled() > 0; };
    if (!shape.nameRow && shape.times.size() == 1 && std::ranges::count_if(shape.values, inUse) == 1) {
        shape.layout = Layout::Single;
        std::ranges::find_if(shape.values, inUse)->name = survey.sheet().name;
        shape.namedAfterFile = true;
    } else if (options.layout == Layout::Single) {
        throw InputError({file},
                         "A file of a single tag has one column of values, and this has not. Choose another layout.");
    }
}

} // namespace shadowpair::historian
