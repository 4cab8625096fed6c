#pragma once

// Small tables of text: controller files, the clipboard, and tables written for spreadsheets.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace shadowpair {

using TextRow = std::vector<std::string>;
using TextTable = std::vector<TextRow>;

/// Returns an empty cell beyond the end of the row.
inline std::string_view cellOf(const TextRow& row, int column) {
    return column >= 0 && column < std::ssize(row) ? std::string_view(row[column]) : std::string_view();
}

/// Splits UTF-8 text into rows and cells, honouring quotes. Rows may differ in length.
TextTable splitTable(std::string_view text, char separator);

/// Returns the text with a plain minus in place of a leading dash of any length, a trailing one, or an accountant's
/// brackets.
std::string withPlainSign(std::string_view cell);
/// Whether the cell is only a dash, of any length.
bool isDash(std::string_view cell);
/// Reads a number with either decimal mark, and any way of writing its sign.
std::optional<double> numberWithEitherMark(std::string_view cell);
/// Whether the cell is one of these words, which commas separate, in any letter case.
bool isOneOf(std::string_view cell, std::string_view words);

/// A cell for CSV or the clipboard: quoted where needed, and with ' before text that a spreadsheet would take for a
/// formula. Numbers pass unchanged.
std::string spreadsheetCell(std::string_view text, char separator);
/// Takes off the ' that `spreadsheetCell` puts before a formula.
std::string_view withoutFormulaGuard(std::string_view cell);
/// Writes a table with `spreadsheetCell`, and a line feed after each row.
std::string spreadsheetText(const TextTable& table, char separator);

} // namespace shadowpair
