#include "core/io/controller/parts/formats.h"

#include "core/history/clock.h"
#include "core/io/controller/parts/controller_part.h"
#include "core/io/text/workbook_writing.h"

namespace shadowpair::controller_files {
namespace {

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
    using namespace std::string_literals;
    return {{"setting"s, "value"s},
            {"name"s, controller.name},
            {"notes"s, controller.notes},
            {"currency"s, controller.currency},
            {"interval_seconds"s, controller.intervalSeconds},
            {"switched_off"s, joined(switchedOffInForce(controller), "; ")}};
}

SheetValues scheduleValues(const std::vector<ScheduleEntry>& schedule) {
    using namespace std::string_literals;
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

} // namespace shadowpair::controller_files
