#pragma once

// Where the names and the gains stand in a table. Engineers keep costs, limits and typical moves in its margins too.

#include "core/io/controller/parts/controller_part.h"
#include "core/io/controller/parts/sheet.h"

#include <functional>

namespace shadowpair::controller_files {

struct GainsHeader {
    int row = 0;     ///< the row of the names across the top
    int lastRow = 0; ///< the last row that heads the columns, with units, groups or numbering
    int nameColumn = 0;
    std::vector<int> columns; ///< the columns that contain gains
};

std::optional<GainsHeader> findGainsHeader(const TableSheet& sheet);

/// Returns the kind that a corner cell gives the rows, as in "CV" or "MV \ CV". People write "MV/CV" over either
/// arrangement, so it gives none.
std::optional<Kind> kindOfRows(std::string_view corner);
/// Whether the text starts with the word for a kind of variable.
bool isCorner(std::string_view cell);
/// Accounting formats show 0 as a dash.
bool isZeroGain(std::string_view cell);
/// Throws InputError.
double readGainCell(const TableSheet& sheet, const TableSheet::Row& row, int column, DecimalMark mark);
/// Whether the cell is a time or a number, as a history has down its side.
bool looksLikeTime(std::string_view cell);

/// Whether a title among the gains is the usual one of a setting, or of some other figure such as a total.
bool titlesSideLine(std::string_view title);

/// Returns the gains without their side lines. A side line that is no declared variable gives its settings to the
/// variables that it crosses, or is left out with a warning. Throws InputError.
GivenGains withoutSideLines(GivenGains gains, const std::function<bool(const std::string&)>& isDeclared,
                            Warnings& warnings);

} // namespace shadowpair::controller_files
