#pragma once

#include "ui/common/cell_table.h"
#include "ui/plots/figure.h"

namespace shadowpair {

class TableView;

/// Returns every row of a table, drawn as the window draws cells, with each column as wide as its contents.
/// Its columns are ordered and hidden as those of `original` are.
Figure tableFigure(std::vector<Heading> headings, std::vector<CellRow> rows, const TableView& original);

} // namespace shadowpair
