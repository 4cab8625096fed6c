#pragma once

// What the writers of .xlsx files share.

#include <xlsxwriter.h>

#include <functional>
#include <string>

namespace shadowpair {

/// The bytes of the workbook that `fill` adds sheets to. Throws InputError.
std::string workbookBytes(const std::function<lxw_error(lxw_workbook*)>& fill);

/// The cell shows just this text: it is never a formula, and nothing in it is taken for an escape.
lxw_error writeTextCell(lxw_worksheet* sheet, lxw_row_t row, lxw_col_t column, const std::string& text,
                        lxw_format* format);
/// Cleans a text outside the cells, such as a picture's description, where a control character has no escape.
std::string attributeText(const std::string& text);

} // namespace shadowpair
