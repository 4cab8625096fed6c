#pragma once

// These functions put unevenly sampled tags on a controller's intervals.

#include "core/history/tag_set.h"

namespace shadowpair {

/// Returns whether most steps are the usual one or, across missing rows, a multiple of it.
bool evenlySampled(std::span<const Time> times);

/// Returns times `step` apart that cover `first` to `last`. They fall on whole steps of the clock, unless all the
/// `samples` keep another phase. Throws InputError past `mostIntervals`.
std::vector<Time> makeGrid(Time first, Time last, Time step, std::span<const Time> samples);

/// Returns the latest sample at or before each time of a grid, which may have gaps, without interpolating. An empty
/// cell is no sample, and a sample older than `oldest` is bad.
Series carryForwardOnGrid(const Series& samples, std::span<const Time> times, std::span<const Time> grid, Time oldest);

} // namespace shadowpair
