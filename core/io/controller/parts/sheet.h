#pragma once

#include "core/controller/diagnostic.h"
#include "core/controller/text.h"
#include "core/io/text/workbook.h"

#include <algorithm>
#include <span>

namespace shadowpair::controller_files {

/// A table that a person keeps, wherever it came from: its cells trimmed, and its empty rows left out.
struct TableSheet {
    struct Row {
        int line = 0;
        TextRow cells;

        /// Returns an empty cell past the row's end.
        std::string_view operator[](int column) const { return cellOf(cells, column); }
        int filled() const { return static_cast<int>(std::ssize(cells) - std::ranges::count(cells, std::string())); }
    };

    std::string file;   ///< for messages; in a workbook it includes the sheet's name
    char separator = 0; ///< 0 in a workbook
    std::vector<Row> rows;
    std::string name; ///< empty unless it is a sheet of a workbook

    Location at(const Row& row, int column) const { return {file, row.line, column + 1}; }
    std::span<const Row> below(int row) const { return std::span(rows).subspan(row + 1); }
    /// Returns the cell, but refuses a formula that was never calculated, which would pass for a blank or a name.
    std::string_view calculated(const Row& row, int column) const;
};

/// Splits UTF-8 text with the separator that a `sep=` line names, or else with the one that fits it best.
TableSheet sheetOfText(std::string_view text, const std::string& file);
TableSheet sheetOfCells(TextTable cells, const std::string& file, char separator = 0);

/// A merged cell counts in each filled row that it spans, and a merged number in each column too.
TableSheet sheetOfWorkbook(Workbook& workbook, int index, const std::string& file);

/// The one mark with which all these columns are read, below the header. Throws InputError if nothing tells
/// what "1,234" means.
DecimalMark decideDecimalMark(const TableSheet& sheet, int headerRow, const std::vector<int>& columns,
                              Warnings& warnings);

/// Refuses a cell beyond the header, which means that the row's cells have slipped, and warns of a cut-off last row.
void checkRowLengths(const TableSheet& sheet, int headerRow, Warnings& warnings);

/// Whether the text is a unit such as "t/h", "°C" or "[bar]". Not every unit can be told from a name.
bool looksLikeUnit(std::string_view cell);
/// Whether the title is empty, or heads a row or column of words for the reader.
bool isAnnotation(std::string_view title);
/// Whether the title heads row numbers, as "No." and "#" do.
bool isRowNumberTitle(std::string_view title);
/// Whether the cell is a number, or a formula that would give one had it been calculated.
inline bool isFigure(std::string_view cell) {
    return cell == uncalculatedFormula || numberWithEitherMark(cell);
}

inline bool looksNumeric(std::string_view cell) {
    return numberWithEitherMark(cell).has_value();
}

} // namespace shadowpair::controller_files
