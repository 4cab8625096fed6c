#pragma once

#include "core/io/historian/raw_table.h"

namespace shadowpair {

/// Puts the tables' rows on one clock and in order, and joins tags of the same name. `set` comes with its texts, any
/// warnings so far and the clock of any `earlier` times, which are the last few that these rows continue.
void assembleTables(std::vector<RawTable> tables, const ReadOptions& options, Progress& progress, TagSet& set,
                    std::span<const Time> earlier = {});

/// Joins the tags that have the same name. Where their times meet, the later tag's sample wins unless it is empty.
void joinNamesakes(TagSet& set, Progress& progress);

} // namespace shadowpair
