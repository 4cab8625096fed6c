#pragma once

#include "core/history/tag_set.h"

#include <limits>

namespace shadowpair {

inline constexpr Time startOfTime = std::numeric_limits<Time>::min();
inline constexpr Time endOfTime = std::numeric_limits<Time>::max();

/// Returns the times from `from` on at which any tag has a row, in order.
std::vector<Time> timesOfRows(const TagSet& set, Time from = startOfTime);

/// Returns the rows from `from` up to `end`, with all the set's notes. A tag that has no row there is left out.
TagSet rowsBetween(const TagSet& set, Time from, Time end);

} // namespace shadowpair
