#pragma once

#include "core/io/historian/rows/raw_table.h"

namespace shadowpair::historian {

/// Puts the tables' rows on one clock and in order, and joins tags of the same name. `set` comes with its texts, any
/// warnings so far and the clock of any `earlier` times, which are the last few that these rows continue.
/// Returns the order of day and month in the first table, if it has one.
std::optional<DateOrder> assembleTables(std::vector<RawTable> tables, const ReadOptions& options, Progress& progress,
                                        TagSet& set, std::span<const Time> earlier = {});

} // namespace shadowpair::historian
