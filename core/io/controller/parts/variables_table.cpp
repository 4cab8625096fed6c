#include "core/io/controller/parts/variables_table.h"

#include "core/controller/field_titles.h"
#include "core/io/controller/parts/variables_header.h"
#include "core/io/text/located.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace shadowpair::controller_files {
namespace {

bool isAnyOf(std::string_view word, std::initializer_list<std::string_view> words) {
    return std::ranges::any_of(words, [&](std::string_view other) { return equalIgnoringCase(word, other); });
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
    GivenVariable given{std::string(row[header.nameColumn]), header.kindOfAll, sheet.at(row, header.nameColumn)};
    requireCalculated(sheet, row, header.nameColumn);
    requireCalculated(sheet, row, header.kindColumn.value_or(header.nameColumn));
    if (given.name.empty())
        throw InputError(given.where, "This row has no name.");
    if (header.kindColumn && !row[*header.kindColumn].empty()) {
        given.kind = parseKind(row[*header.kindColumn]);
        if (!given.kind)
            throw InputError(sheet.at(row, *header.kindColumn),
                             fmt::format("kind must be MV, CV or FF, not {}.", inQuotes(row[*header.kindColumn])));
    }
    for (const auto& column : header.fields) {
        GivenSetting setting{column.second.field, {}, sheet.at(row, column.first), column.second.only};
        requireCalculated(sheet, row, column.first);
        const std::string_view cell = row[column.first];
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
    if (isAnyOf(word, {"MV", "MVs", "manipulated"}))
        return Kind::Mv;
    if (isAnyOf(word, {"CV", "CVs", "controlled"}))
        return Kind::Cv;
    if (isAnyOf(word, {"FF", "FFs", "DV", "feedforward", "disturbance"}))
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
    const auto below = std::span(sheet.rows).subspan(header->row + 1);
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
            signs += isFirstTitle(titles[column]) ? 2 : 1;
    return count(header->fields) + 1 == titles.filled() || signs > 1;
}

ControllerPart readVariablesTable(TableSheet sheet) {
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
    for (const TableSheet::Row& row : std::span(sheet.rows).subspan(header->lastRow + 1)) {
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
