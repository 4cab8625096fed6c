#include "core/io/historian/layout/columns.h"

#include <fmt/format.h>

namespace shadowpair::historian {
namespace {

/// Whether the rows, without headings to say so, are samples of the tags that this column names.
bool rowsNameTheirTags(const Survey& survey, int column) {
    const Head& head = survey.head();
    const TimeColumn& times = survey.timeColumns().front();
    if (survey.headerRows() == 0 || column < times.column ||
        survey.known().match(plainTagName(head.cell(survey.headerRows(), column))))
        return true;
    std::set<std::pair<std::string_view, std::string_view>> distinct;
    for (int row = survey.headerRows(); row < count(head.rows); ++row)
        distinct.emplace(head.cell(row, times.column), head.cell(row, times.timeOfDay));
    return 3 * count(distinct) <= 2 * survey.profile(column).filled();
}

std::set<int> columnsReadBy(const Shape& shape) {
    std::set read{shape.tags.name, shape.tags.field, shape.times.front().column, shape.times.front().timeOfDay};
    for (const ValueColumn& value : shape.values) {
        read.insert({value.column, value.quality});
        read.insert(value.spares.begin(), value.spares.end());
        for (const QualityColumn& quality : value.otherQualities)
            read.insert(quality.column);
    }
    return read;
}

void warnOfUnreadNumbers(Shape& shape, const Survey& survey) {
    std::set<int> read = columnsReadBy(shape);
    read.insert({shape.tags.description, shape.tags.unit});
    std::vector<std::string> names;
    for (const int column : survey.columnsWhere([](const ColumnProfile& counts) { return counts.numbers > 0; }))
        if (!read.contains(column) && column < count(shape.names) && !shape.names[column].empty() &&
            !survey.headed(column, ColumnHeading::TagNumber) && !survey.headed(column, ColumnHeading::Times))
            names.push_back(inQuotes(shape.names[column]));
    if (!names.empty())
        shape.warnings.push_back(fmt::format("Each row is taken for one sample of the tag in column {}, so the numbers "
                                             "under {} are not read.",
                                             shape.tags.name + 1, listed(names)));
}

/// Finds the other columns that bear on the values, and then the width.
void completeLongShape(Shape& shape, const Survey& survey) {
    const std::set<int> taken = columnsReadBy(shape);
    for (int column = 0; column < survey.width(); ++column) {
        if (taken.contains(column) || survey.containsTimes(column))
            continue;
        // Databases keep a column for each type, such as "intvalue" and "floatvalue".
        const std::string_view title = survey.title(column);
        if (headingOf(title) == ColumnHeading::Value && title != survey.title(shape.values.front().column))
            shape.values.front().spares.push_back(column);
        else if (const auto verdict = verdictIn(survey, column);
                 verdict && (verdict != Verdict::Code || survey.profile(column).containsQualityWords()))
            for (ValueColumn& value : shape.values)
                addQuality(value, survey, column);
    }
    shape.width = std::max(survey.usualExtent(), *columnsReadBy(shape).rbegin() + 1);
    for (int row = 0; row < survey.headerRows(); ++row)
        if (survey.heading(row, shape.values.front().column) == ColumnHeading::Value || row == survey.headerRows() - 1)
            shape.width = std::max(shape.width, extentOf(shape.names = survey.head().rows[row]));
    warnOfUnreadNumbers(shape, survey);
}

} // namespace

int columnHeaded(const Survey& survey, std::initializer_list<ColumnHeading> headings) {
    for (const ColumnHeading heading : headings)
        for (int row = survey.headerRows() - 1; row >= 0; --row) {
            // Only the row that heads the times counts, or the last: titles say "Tag:" and "Unit:" too.
            const bool headsTimes = survey.heading(row, survey.timeColumns().front().column) == ColumnHeading::Times;
            for (int column = 0; (headsTimes || row == survey.headerRows() - 1) && column < survey.width(); ++column)
                if (survey.heading(row, column) == heading && !survey.containsTimes(column))
                    return column;
        }
    return noColumn;
}

bool shapeAsLong(Shape& shape, const Survey& survey, const TimeColumn& times, TagColumns names) {
    const bool insisted = survey.options().layout == Layout::Long;
    const auto named = survey.columnsWhere(&ColumnProfile::containsNames);
    const bool given = names.name != noColumn;
    int tag = given ? names.name : columnHeaded(survey, {ColumnHeading::TagName, ColumnHeading::TagNumber});
    for (const int column : named)
        if (!given && tag != noColumn && namingOf(survey.title(tag)) == Naming::Field &&
            namingOf(survey.title(column)) < Naming::Field)
            tag = column;
    int value = columnHeaded(survey, {ColumnHeading::Value});
    int quality = columnHeaded(survey, {ColumnHeading::Quality, ColumnHeading::StatusCode});
    names.description = columnHeaded(survey, {ColumnHeading::Description});
    names.unit = columnHeaded(survey, {ColumnHeading::Unit});
    auto numeric = survey.columnsWhere([](const ColumnProfile& column) { return column.numbers > 0; });
    std::erase_if(numeric, [&](int column) { return column == quality || column == tag || verdictIn(survey, column); });
    const bool tagHeaded = given || (tag != noColumn && (value != noColumn || std::ranges::count(named, tag) > 0));
    if (!tagHeaded)
        tag =
            named.empty() || named.front() == names.unit || named.front() == names.description || named.front() == value
                ? noColumn
                : named.front();
    const bool codedQuality = survey.headerRows() == 0 && numeric.size() == 2 && quality == noColumn &&
                              tag < numeric[0] && tag < times.column && !survey.profile(numeric[1]).fractional;
    const bool valueHeaded = value != noColumn;
    const bool fields = given && !insisted && !valueHeaded && !codedQuality && numeric.size() > 1;
    if (!valueHeaded && !numeric.empty() && (numeric.size() == 1 || codedQuality || insisted || fields))
        value = numeric.front();
    if (tag == noColumn || value == noColumn ||
        !(insisted || tagHeaded || valueHeaded || rowsNameTheirTags(survey, tag)))
        return false;
    if (const auto worded = survey.columnsWhere(&ColumnProfile::containsQualityWords);
        quality == noColumn && !worded.empty() && worded.back() != value && worded.back() != tag)
        quality = worded.back();
    shape.layout = Layout::Long;
    shape.times = {times};
    shape.values.clear();
    for (const int column : fields ? numeric : std::vector{value}) {
        const std::string_view title = fields ? survey.title(column) : "";
        shape.values.push_back({column, codedQuality ? numeric[1] : quality, 0,
                                fields && title.empty() ? fmt::format("column {}", column + 1) : std::string(title)});
    }
    names.name = tag;
    shape.tags = names;
    completeLongShape(shape, survey);
    return true;
}

} // namespace shadowpair::historian
