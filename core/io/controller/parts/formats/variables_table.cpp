#include "core/io/controller/parts/formats.h"

#include "core/controller/field_titles.h"
#include "core/io/controller/parts/gains_layout.h"
#include "core/io/text/located.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace shadowpair::controller_files {
namespace {

struct VariablesHeader {
    int row = 0;
    int nameColumn = 0;
    std::optional<int> kindColumn;
    std::map<int, TitledField> fields;
    std::optional<Kind> kindOfAll; ///< given if the names are headed "MV" or "CV"
    int lastRow = 0;               ///< the last row of the header, which may have more titles, or units
};

/// Whether the title is the key of a basic setting, such as a limit or a cost, rather than of a site's setting.
bool isBasicSettingKey(std::string_view title) {
    return equalIgnoringCase(title, "units") || findField(title).value_or(Field::SubcontrollerOn) <= Field::Ideal;
}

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
            if (isUsuallyAnMvs(titled.field) && isBasicSettingKey(row[column]))
                titled.only = Kind::Mv;
    return fields;
}

/// Whether the row under the titles has more of them, or units, in place of a variable.
bool continuesHeader(const TableSheet::Row& row, const TableSheet::Row& titles, int nameColumn) {
    const std::string_view name = row[nameColumn];
    const bool nameless = isAnnotation(name) || name == titles[nameColumn] ||
                          ((name.starts_with('(') || name.starts_with('[')) && looksLikeUnit(name));
    return nameless &&
           std::ranges::none_of(row.cells, [](const std::string& cell) { return isFigure(cell) || parseKind(cell); });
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
    const auto below = sheet.below(header.lastRow);
    for (int column = 0; column < count(titles.cells); ++column)
        if (column != header.nameColumn && !header.fields.contains(column) &&
            2 * std::ranges::count_if(below, [&](const auto& row) { return parseKind(row[column]).has_value(); }) >
                count(below))
            return column;
    return std::nullopt;
}

/// Leaves the titles of all tiers in the header's row.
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

void checkTitles(const TableSheet& sheet, const VariablesHeader& header, Warnings& warnings) {
    const TableSheet::Row& row = sheet.rows[header.row];
    std::vector<TitledField> seen{{Field::Name}};
    for (int column = 0; column < count(row.cells); ++column) {
        if (const auto field = header.fields.find(column); field != header.fields.end()) {
            if (std::ranges::find(seen, field->second) != seen.end())
                throw InputError(sheet.at(row, column),
                                 fmt::format("The column {} is repeated.", inQuotes(row[column])));
            seen.push_back(field->second);
        } else if (column != header.nameColumn && column != header.kindColumn && !isRowNumberTitle(row[column]) &&
                   std::any_of(sheet.rows.begin() + header.row, sheet.rows.end(),
                               [&](const TableSheet::Row& other) { return !other[column].empty(); })) {
            const auto rival = findFieldByTitle(row[column]);
            warnings.push_back(
                describe(sheet.at(row, column),
                         rival ? fmt::format("The column {} is ignored, since another gives {}.", inQuotes(row[column]),
                                             fieldKey(rival->field))
                               : fmt::format("The column {} is not known, and is ignored.{}", inQuotes(row[column]),
                                             suggestion(row[column], fieldKeys(allFields())))));
        }
    }
}

GivenVariable readVariableRow(const TableSheet& sheet, const TableSheet::Row& row, const VariablesHeader& header,
                              DecimalMark mark, std::vector<std::string>& dashed) {
    GivenVariable given{std::string(sheet.calculated(row, header.nameColumn)), header.kindOfAll,
                        sheet.at(row, header.nameColumn)};
    const std::string_view kind = sheet.calculated(row, header.kindColumn.value_or(-1));
    if (given.name.empty())
        throw InputError(given.where, "This row has no name.");
    if (!kind.empty()) {
        given.kind = parseKind(kind);
        if (!given.kind)
            throw InputError(sheet.at(row, *header.kindColumn),
                             fmt::format("kind must be MV, CV or FF, not {}.", inQuotes(kind)));
    }
    for (const auto& column : header.fields) {
        GivenSetting setting{column.second.field, {}, sheet.at(row, column.first), column.second.only};
        const std::string_view cell = sheet.calculated(row, column.first);
        const bool dash = isDash(cell) && (fieldType(setting.field) != FieldType::Text || setting.field > Field::Ideal);
        if (dash && fieldType(setting.field) == FieldType::Number &&
            (!given.kind || hasField(*given.kind, setting.field)))
            dashed.push_back(fmt::format("{}.{}", given.name, fieldKey(setting.field)));
        if (!cell.empty() && !dash)
            setting.value =
                locatedAt(setting.where, [&] { return parseVariableCell(setting.field, std::string(cell), mark); });
        given.settings.push_back(std::move(setting));
    }
    // A column for one kind overrules a column for all.
    std::ranges::stable_partition(given.settings, [](const GivenSetting& setting) { return !setting.only; });
    return given;
}

} // namespace

std::optional<Kind> parseKind(std::string_view word) {
    if (isOneOf(word, "MV,MVs,manipulated"))
        return Kind::Mv;
    if (isOneOf(word, "CV,CVs,controlled"))
        return Kind::Cv;
    if (isOneOf(word, "FF,FFs,DV,feedforward,disturbance"))
        return Kind::Ff;
    return std::nullopt;
}

FieldValue parseVariableCell(Field field, std::string cell, DecimalMark mark) {
    // Between brackets commas separate a transform's figures. Elsewhere they are the table's decimal mark, if it is
    // one.
    if (field == Field::Transform && mark == DecimalMark::Comma && cell.find_first_of("[(") == std::string::npos)
        for (std::size_t at = 0; at + 1 < cell.size(); ++at)
            cell[at] = cell[at] == ',' && cell[at + 1] != ' ' ? '.' : cell[at];
    if (fieldType(field) == FieldType::Number && looksNumeric(cell))
        cell = withPlainSign(cell);
    return parseField(field, cell, mark);
}

bool isVariablesTable(TableSheet sheet) {
    const auto header = findVariablesHeader(sheet);
    if (!header)
        return false;
    const auto below = sheet.below(header->row);
    if (header->kindColumn && std::ranges::any_of(below, [&](const TableSheet::Row& row) {
            return parseKind(row[*header->kindColumn]).has_value();
        }))
        return true;
    // Gains and histories may have a description, a unit or a value too, but beside other columns.
    // A variable of a gains table or a history may happen to be called "ET" or "Windup".
    const TableSheet::Row& titles = sheet.rows[header->row];
    int signs = 0;
    for (const auto& [column, titled] : header->fields)
        if (titled.field > Field::Value)
            signs += isBasicSettingKey(titles[column]) ? 2 : 1;
    return count(header->fields) + 1 == titles.filled() || signs > 1;
}

ControllerPart readVariablesTable(const TableSheet& table) {
    TableSheet sheet = table;
    const auto header = findVariablesHeader(sheet);
    if (!header)
        throw InputError({sheet.file}, R"(A variables table needs a header with "name", and "kind" or a setting.)");
    ControllerPart part{sheet.file};
    checkTitles(sheet, *header, part.warnings);
    checkRowLengths(sheet, header->row, part.warnings);
    std::vector<int> numberColumns;
    for (const auto& [column, titled] : header->fields)
        if (fieldType(titled.field) == FieldType::Number)
            numberColumns.push_back(column);
    const DecimalMark mark = decideDecimalMark(sheet, header->row, numberColumns, part.warnings);
    std::vector<std::string> dashed;
    for (const TableSheet::Row& row : sheet.below(header->lastRow)) {
        if (row.cells == sheet.rows[header->row].cells)
            continue;
        if (row.filled() == 1 && header->kindColumn)
            part.warnings.push_back(describe({sheet.file, row.line}, "A row with one cell is taken for a note."));
        else
            part.variables.push_back(readVariableRow(sheet, row, *header, mark, dashed));
    }
    if (!dashed.empty())
        part.warnings.push_back(
            describe({sheet.file}, fmt::format("A dash is read as a blank, not as 0, for {}.", listed(dashed))));
    if (part.variables.empty())
        throw InputError({sheet.file}, "The table has no variables below its header.");
    return part;
}

} // namespace shadowpair::controller_files
