#pragma once

// Small tables of text: controller files, the clipboard, and tables written for spreadsheets.

#include <string>
#include <string_view>
#include <vector>

namespace shadowpair {

using TextRow = std::vector<std::string>;
using TextTable = std::vector<TextRow>;

/// Splits UTF-8 text into rows and cells, honouring quotes. Rows may differ in length.
TextTable splitTable(std::string_view text, char separator);

/// A cell for CSV or the clipboard: quoted where needed, and with ' before text that a spreadsheet would take for a
/// formula. Numbers pass unchanged.
std::string spreadsheetCell(std::string_view text, char separator);
/// Takes off the ' that `spreadsheetCell` puts before a formula.
std::string_view withoutFormulaGuard(std::string_view cell);
/// Writes a table with `spreadsheetCell`, and a line feed after each row.
std::string spreadsheetText(const TextTable& table, char separator);

} // namespace shadowpair
