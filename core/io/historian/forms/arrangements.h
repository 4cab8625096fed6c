#pragma once

#include "core/io/historian/forms/rewriting.h"

namespace shadowpair::historian {

// Each gives the sheet as a plain table if it has that arrangement.

/// Rewrites a sheet whose columns are set apart by spaces.
std::optional<Sheet> fromAlignedColumns(const Attempt& attempt);
/// Rewrites a sheet that has its times along a row, and a row for each tag.
std::optional<Sheet> fromTimesInRow(const Attempt& attempt);
/// Rewrites a sheet that has a block of rows for each tag, under a line with its name.
std::optional<Sheet> fromStackedBlocks(const Attempt& attempt);

} // namespace shadowpair::historian
