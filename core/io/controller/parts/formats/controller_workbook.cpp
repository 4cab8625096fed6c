#include "core/io/controller/parts/formats.h"

#include "core/history/clock.h"
#include "core/io/text/located.h"
#include "core/io/text/workbook.h"
#include "core/io/text/workbook_writing.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace shadowpair::controller_files {
namespace {

constexpr const char* variablesSheet = "variables";
constexpr const char* gainsSheet = "gains";
constexpr const char* headingSheet = "controller";
constexpr const char* scheduleSheet = "spells";

using namespace std::string_literals;
using SheetValues = std::vector<std::vector<FieldValue>>;

SheetValues variablesValues(const Controller& controller) {
    SheetValues rows(1);
    for (const std::string& key : fieldKeys(allFields()))
        rows[0].emplace_back(key);
    rows[0].emplace(rows[0].begin() + 1, std::string("kind"));
    for (const VariableRef ref : controller.variables()) {
        auto& row = rows.emplace_back();
        for (const Field field : allFields())
            row.push_back(getField(controller, ref, field));
        row.emplace(row.begin() + 1, std::string(kindName(ref.kind)));
    }
    return rows;
}

SheetValues gainsValues(const Controller& controller) {
    const auto inputs = controller.inputs();
    SheetValues rows(1, {std::string("CV")});
    for (const VariableRef input : inputs)
        rows[0].emplace_back(controller.variable(input).name);
    for (int cv = 0; cv < count(controller.cvs); ++cv) {
        auto& row = rows.emplace_back(1, controller.cvs[cv].name);
        for (const VariableRef input : inputs)
            if (FieldValue& cell = row.emplace_back(); controller.gain(cv, input) != 0)
                cell = controller.gain(cv, input);
    }
    return rows;
}

SheetValues headingValues(const Controller& controller) {
    return {{"setting"s, "value"s},
            {"name"s, controller.name},
            {"notes"s, controller.notes},
            {"currency"s, controller.currency},
            {"interval_seconds"s, controller.intervalSeconds},
            {"switched_off"s, joined(switchedOffInForce(controller), "; ")}};
}

SheetValues scheduleValues(const std::vector<ScheduleEntry>& schedule) {
    const auto cellOf = [](std::optional<std::int64_t> time) { return time ? Clock().iso(*time) : ""s; };
    SheetValues rows{{"setting"s, "value"s, "from"s, "to"s}};
    for (const ScheduleEntry& scheduled : schedule)
        rows.push_back(
            {scheduled.setting, scheduled.value, cellOf(scheduled.period.from), cellOf(scheduled.period.to)});
    return rows;
}

lxw_error writeValueCell(lxw_worksheet* sheet, lxw_row_t row, lxw_col_t column, const FieldValue& value,
                         lxw_format* format) {
    if (const auto* number = std::get_if<double>(&value))
        return worksheet_write_number(sheet, row, column, *number, format);
    if (const auto* flag = std::get_if<bool>(&value))
        return worksheet_write_boolean(sheet, row, column, *flag ? 1 : 0, format);
    const std::string text = fieldText(value);
    return text.empty() ? LXW_NO_ERROR : writeTextCell(sheet, row, column, text, format);
}

/// The first row and column are headings.
lxw_error addValuesSheet(lxw_workbook* workbook, const char* name, const SheetValues& rows) {
    lxw_worksheet* sheet = workbook_add_worksheet(workbook, name);
    lxw_format* heading = workbook_add_format(workbook);
    if (!sheet || !heading)
        return LXW_ERROR_MEMORY_MALLOC_FAILED;
    format_set_bold(heading);
    format_set_num_format(heading, "@"); // so that a retyped name such as 1-2 doesn't become a date
    worksheet_freeze_panes(sheet, 1, 1);
    worksheet_set_column(sheet, 0, static_cast<lxw_col_t>(rows[0].size() - 1), 16, nullptr);
    for (lxw_row_t row = 0; row < rows.size(); ++row)
        for (std::size_t column = 0; column < rows[row].size(); ++column)
            if (const lxw_error error = writeValueCell(sheet, row, static_cast<lxw_col_t>(column), rows[row][column],
                                                       row == 0 || column == 0 ? heading : nullptr))
                return error;
    return LXW_NO_ERROR;
}

std::vector<std::string> headingKeys() {
    return {"name", "notes", "currency", "interval_seconds", "switched_off"};
}

/// A sheet may be called "controller" and contain a table.
bool containsHeading(const TableSheet& sheet) {
    return std::ranges::any_of(sheet.rows, [](const TableSheet::Row& row) {
        return row.filled() <= 2 && std::ranges::count(headingKeys(), lowerCase(row[0])) > 0;
    });
}

ControllerPart readHeadingSheet(const TableSheet& sheet) {
    ControllerPart part{sheet.file};
    for (const TableSheet::Row& row : sheet.rows) {
        const std::string_view value = sheet.calculated(row, 1);
        const std::string key = lowerCase(row[0]);
        if (key == "name")
            part.name = value;
        else if (key == "notes")
            part.notes = value;
        else if (key == "currency")
            part.currency = value;
        else if (key == "switched_off")
            part.switchedOff = {splitAtAny(value, ";,"), sheet.at(row, 1)};
        else if (key == "interval_seconds" && parseNumber(value))
            part.intervalSeconds = parseNumber(value);
        else if (key == "interval_seconds" && !value.empty())
            throw InputError(sheet.at(row, 1), fmt::format("Expected a number of seconds, not {}.", inQuotes(value)));
        else if (key != "setting" && !value.empty())
            part.warnings.push_back(
                describe(sheet.at(row, 0), fmt::format("The setting {} is not known, and is ignored.{}",
                                                       inQuotes(row[0]), suggestion(key, headingKeys()))));
    }
    return part;
}

ControllerPart readScheduleSheet(const TableSheet& sheet) {
    const TableSheet::Row& titles = sheet.rows[0];
    int column = 0;
    for (const std::string_view title : {"setting", "value", "from", "to"})
        if (!equalIgnoringCase(titles[column++], title))
            throw InputError(sheet.at(titles, column - 1), "The columns of spells are setting, value, from and to.");
    ControllerPart part{sheet.file};
    auto& schedule = part.schedule.emplace();
    for (const TableSheet::Row& row : sheet.below(0)) {
        for (int cell = 0; cell < column; ++cell)
            sheet.calculated(row, cell);
        const auto timeIn = [&](int cell, auto parse) -> std::optional<std::int64_t> {
            if (row[cell].empty())
                return std::nullopt;
            return locatedAt(sheet.at(row, cell), [&] { return parse(row[cell]); });
        };
        schedule.push_back({std::string(row[0]),
                            std::string(row[1]),
                            {timeIn(2, parseScheduleTime), timeIn(3, parseScheduleEnd)},
                            sheet.at(row, 0)});
    }
    return part;
}

/// A controller with no CVs or no inputs yet has only the headings of its gains.
bool hasRowsAndColumns(const TableSheet& sheet) {
    return sheet.rows.size() > 1 && std::ranges::any_of(sheet.rows, [](const auto& row) { return row.filled() > 1; });
}

/// Each gain under the names of its two variables, and each setting under its variable and key.
using SheetFigures = std::map<std::pair<std::string, std::string>, FieldValue>;

SheetFigures figuresOf(const ControllerPart& part) {
    SheetFigures figures;
    for (const GivenVariable& given : part.variables)
        for (const GivenSetting& setting : given.settings)
            if (setting.value && setting.field > Field::Unit)
                figures[{lowerCase(given.name), std::string(fieldKey(setting.field))}] = *setting.value;
    for (int row = 0; part.gains && row < count(part.gains->rows); ++row)
        for (int column = 0; column < count(part.gains->columns); ++column) {
            const std::string down = lowerCase(part.gains->rows[row].name);
            const std::string across = lowerCase(part.gains->columns[column].name);
            const auto crosses = [&](const SideLine& line) { return line.index == (line.isRow ? row : column); };
            if (std::ranges::none_of(part.gains->sideLines, crosses))
                figures[std::minmax(down, across)] = part.gains->values(row, column);
        }
    return figures;
}

/// Beside its gains a workbook may keep last year's, or scaled ones, which look just the same. `parts` are of one kind.
void refuseRivalSheets(const std::vector<ControllerPart*>& parts) {
    std::vector<SheetFigures> earlier;
    for (ControllerPart* part : parts) {
        SheetFigures figures = parts.size() > 1 ? figuresOf(*part) : SheetFigures();
        for (int other = 0; other < count(earlier); ++other)
            for (const auto& [names, figure] : figures)
                if (const auto rival = earlier[other].find(names);
                    !part->refusal && rival != earlier[other].end() && rival->second != figure) {
                    part->refusal = InputError(
                        {part->file},
                        fmt::format(
                            "Its {} differ from those of {}, as for {} and {}. To read one sheet alone, name it {}.",
                            part->gains ? "gains" : "settings", parts[other]->file, inQuotes(names.first),
                            inQuotes(names.second), inQuotes(part->gains ? gainsSheet : variablesSheet)));
                    for (TableColumn& column : part->columns)
                        column.doubtful |= fieldKey(column.meaning.setting.field) == names.second;
                }
        earlier.push_back(std::move(figures));
    }
}

enum class SheetUse : std::uint8_t { None, Heading, Schedule, Variables, Gains };

struct UsedSheet {
    TableSheet sheet;
    bool hidden = false;
    SheetUse use = SheetUse::None;
};

ControllerPart readUsedSheet(const UsedSheet& used, const TableColumns& choices) {
    switch (used.use) {
    case SheetUse::Heading: return readHeadingSheet(used.sheet);
    case SheetUse::Schedule: return readScheduleSheet(used.sheet);
    case SheetUse::Variables: return readVariablesTable(used.sheet, choices);
    default: return readGainsTable(used.sheet);
    }
}

std::vector<UsedSheet> usedSheets(Workbook& workbook, const std::string& file) {
    const auto& names = workbook.sheetNames();
    const auto shows = [&](std::string_view wanted) {
        return std::ranges::any_of(firstIndices(count(names)), [&](int index) {
            return equalIgnoringCase(trimmed(names[index]), wanted) && !workbook.isHidden(index);
        });
    };
    const bool showsVariables = shows(variablesSheet);
    const bool showsGains = shows(gainsSheet);
    std::vector<UsedSheet> sheets;
    for (int index = 0; index < count(names); ++index) {
        const std::string name = lowerCase(trimmed(names[index]));
        if (showsVariables && showsGains && name != variablesSheet && name != gainsSheet && name != headingSheet &&
            name != scheduleSheet)
            continue;
        UsedSheet used{sheetOfWorkbook(workbook, index, file), workbook.isHidden(index)};
        const TableSheet& sheet = used.sheet;
        const bool variables = name != gainsSheet && isVariablesTable(sheet);
        const bool listsSettings = !sheet.rows.empty() && equalIgnoringCase(sheet.rows[0][0], "setting");
        if (name == headingSheet && (listsSettings || !variables) && containsHeading(sheet))
            used.use = SheetUse::Heading;
        else if (name == scheduleSheet && listsSettings)
            used.use = SheetUse::Schedule;
        else if (name == variablesSheet || (variables && !showsVariables))
            used.use = SheetUse::Variables;
        else if (name == gainsSheet ? hasRowsAndColumns(sheet) : !showsGains && !variables && isGainsTable(sheet))
            used.use = SheetUse::Gains;
        if (used.use != SheetUse::None)
            sheets.push_back(std::move(used));
    }
    return sheets;
}

} // namespace

std::string controllerWorkbook(const Controller& controller) {
    std::vector<std::pair<const char*, SheetValues>> sheets{{variablesSheet, variablesValues(controller)},
                                                            {gainsSheet, gainsValues(controller)},
                                                            {headingSheet, headingValues(controller)}};
    if (const auto schedule = entriesOf(controller.schedule, controller); !schedule.empty())
        sheets.emplace_back(scheduleSheet, scheduleValues(schedule));
    return workbookBytes([&](lxw_workbook* workbook) {
        for (const auto& [name, rows] : sheets)
            if (const lxw_error error = addValuesSheet(workbook, name, rows))
                return error;
        return LXW_NO_ERROR;
    });
}

std::vector<ControllerPart> readControllerWorkbook(Workbook& workbook, const std::string& file,
                                                   const TableColumns& choices) {
    const std::vector<UsedSheet> sheets = usedSheets(workbook, file);
    std::vector<ControllerPart> parts;
    Warnings hiddenWarnings;
    for (const UsedSheet& used : sheets) {
        // What is hidden is often last year's, so it never overrules what can be seen.
        const bool overruled = used.hidden && std::ranges::any_of(sheets, [&](const UsedSheet& other) {
                                   return other.use == used.use && !other.hidden;
                               });
        if (used.hidden)
            hiddenWarnings.push_back(describe({used.sheet.file}, overruled
                                                                     ? "The sheet is hidden, and is not read."
                                                                     : "The sheet is hidden, but is read, since no "
                                                                       "other has what it holds."));
        if (!overruled)
            parts.push_back(readUsedSheet(used, choices));
    }
    if (parts.empty())
        throw InputError({file}, R"(No sheet holds gains or variables. Name such sheets "gains" and "variables".)");
    std::vector<ControllerPart*> ofGains;
    std::vector<ControllerPart*> ofSettings;
    for (ControllerPart& part : parts)
        (part.gains ? ofGains : ofSettings).push_back(&part);
    refuseRivalSheets(ofGains);
    refuseRivalSheets(ofSettings);
    std::ranges::copy(hiddenWarnings, std::back_inserter(parts.front().warnings));
    for (ControllerPart& part : parts)
        part.file = file;
    return parts;
}

} // namespace shadowpair::controller_files
