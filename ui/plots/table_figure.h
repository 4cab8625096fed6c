#pragma once

#include "ui/common/cell_table.h"
#include "ui/plots/figure.h"

namespace shadowpair {

/// Returns every row of a table, drawn as the window draws cells, with each column as wide as its contents.
Figure tableFigure(std::vector<Heading> headings, std::vector<CellRow> rows, const std::vector<int>& hiddenColumns);

} // namespace shadowpair
