#include "core/io/controller/parts/variables_header.h"

#include "core/io/controller/parts/gains_layout.h"
#include "core/io/controller/parts/variables_table.h"

#include <fmt/format.h>

#include <algorithm>

namespace shadowpair::controller_files {
namespace {

std::optional<int> columnTitled(const TableSheet::Row& row,
                                std::initializer_list<std::string_view> titlesByPreference) {
    for (const std::string_view title : titlesByPreference)
        for (int column = 0; column < count(row.cells); ++column)
            if (equalIgnoringCase(row[column], title))
                return column;
    return std::nullopt;
}

/// A setting's own key comes before any other title for it, which is then left out.
std::map<int, TitledField> titledColumns(const TableSheet::Row& row, int nameColumn) {
    std::map<int, TitledField> fields;
    for (const bool keys : {true, false})
        for (int column = 0; column < count(row.cells); ++column) {
            const auto key = equalIgnoringCase(row[column], "units") ? Field::Unit : findField(row[column]);
            const auto titled = key ? TitledField{*key} : findFieldByTitle(row[column]);
            if (titled && column != nameColumn && key.has_value() == keys &&
                (keys || (titled->field != Field::Name &&
                          std::ranges::none_of(fields, [&](const auto& known) { return known.second == *titled; }))))
                fields[column] = *titled;
        }
    // Such tables have always been free to keep other figures under "cost" and "max_step" in the rows of CVs.
    const auto isUsuallyAnMvs = [](Field field) { return field == Field::Cost || field == Field::MaxStep; };
    if (std::ranges::none_of(fields, [&](const auto& column) {
            return column.second.field > Field::Ideal ||
                   (column.second.only == Kind::Cv && isUsuallyAnMvs(column.second.field));
        }))
        for (auto& [column, titled] : fields)
            if (isUsuallyAnMvs(titled.field) && isFirstTitle(row[column]))
                titled.only = Kind::Mv;
    return fields;
}

/// Whether the row under the titles has more of them, or units, in place of a variable.
bool continuesHeader(const TableSheet::Row& row, const TableSheet::Row& titles, int nameColumn) {
    const std::string_view name = row[nameColumn];
    const bool nameless = isAnnotation(name) || name == titles[nameColumn] ||
                          ((name.starts_with('(') || name.starts_with('[')) && looksLikeUnit(name));
    return nameless && std::ranges::none_of(row.cells, [](const std::string& cell) {
               return looksNumeric(cell) || parseKind(cell) || cell == uncalculatedFormula;
           });
}

/// Joins two tiers of titles, as in "Rank" over "Low" and "High". A group's title stands over its first column.
TableSheet::Row joinedTitles(TableSheet::Row titles, const TableSheet::Row& upper, const TableSheet::Row& lower) {
    std::string group;
    for (int column = 0; column < count(lower.cells); ++column) {
        if (!upper[column].empty() || lower[column].empty())
            group = upper[column];
        const auto alone = findFieldByTitle(lower[column]);
        const bool side = alone && (alone->field == Field::Low || alone->field == Field::High);
        const std::string singular = group.substr(0, group.size() - (lowerCase(group).ends_with('s') ? 1 : 0));
        std::string title = fmt::format("{} {}", singular, lower[column]);
        if (lower[column].empty() || group == lower[column] || (findFieldByTitle(group) && !side && !alone))
            continue;
        if (!findFieldByTitle(title)) {
            if (!alone || findFieldByTitle(titles[column]) || (side && !group.empty()))
                continue;
            title = lower[column];
        }
        titles.cells.resize(std::max(count(titles.cells), column + 1));
        titles.cells[column] = trimmed(title);
    }
    return titles;
}

/// Names may be headed "MV" or "MV/CV" too, as those of gains are, but then only settings stand beside them.
std::optional<int> columnOfVariables(const TableSheet::Row& row) {
    if (const auto column = columnTitled(row, {"name", "variable", "tag", "variable name", "tag name", "tagname"}))
        return column;
    const auto corner = std::ranges::find_if(row.cells, isCorner);
    if (corner == row.cells.end())
        return std::nullopt;
    const auto column = static_cast<int>(corner - row.cells.begin());
    const int settings = count(titledColumns(row, column));
    return settings > 1 && settings + (columnTitled(row, {"kind", "type"}) ? 2 : 1) == row.filled()
               ? std::optional(column)
               : std::nullopt;
}

std::optional<int> columnOfKinds(const TableSheet& sheet, const VariablesHeader& header) {
    const TableSheet::Row& titles = sheet.rows[header.row];
    if (const auto column = columnTitled(titles, {"kind", "type", "variable type"}))
        return column;
    const auto below = std::span(sheet.rows).subspan(header.lastRow + 1);
    for (int column = 0; column < count(titles.cells); ++column)
        if (column != header.nameColumn && !header.fields.contains(column) &&
            2 * std::ranges::count_if(below, [&](const auto& row) { return parseKind(row[column]).has_value(); }) >
                count(below))
            return column;
    return std::nullopt;
}

} // namespace

bool isFirstTitle(std::string_view title) {
    return equalIgnoringCase(title, "units") || findField(title).value_or(Field::SubcontrollerOn) <= Field::Ideal;
}

std::optional<VariablesHeader> findVariablesHeader(TableSheet& sheet) {
    for (int index = 0; index < count(sheet.rows); ++index) {
        TableSheet::Row& row = sheet.rows[index];
        const auto nameColumn = columnOfVariables(row);
        // A long history also has names and values.
        if (!nameColumn || columnTitled(row, {"time", "timestamp", "time stamp", "date", "datetime", "ts"}))
            continue;
        VariablesHeader header{.row = index, .nameColumn = *nameColumn, .lastRow = index};
        if (index > 0)
            row = joinedTitles(row, sheet.rows[index - 1], row);
        while (header.lastRow + 1 < count(sheet.rows) &&
               continuesHeader(sheet.rows[header.lastRow + 1], row, *nameColumn))
            if (++header.lastRow == index + 1)
                row = joinedTitles(row, row, sheet.rows[index + 1]);
        header.fields = titledColumns(row, *nameColumn);
        header.kindColumn = columnOfKinds(sheet, header);
        if (row[*nameColumn].find('/') == std::string_view::npos)
            header.kindOfAll = kindOfRows(row[*nameColumn]);
        if (header.kindColumn || !header.fields.empty())
            return header;
    }
    return std::nullopt;
}

} // namespace shadowpair::controller_files
