#pragma once

#include "core/history/interval_reader.h"

namespace shadowpair {

/// The targets that a replay gives at these intervals: a row for each, and a column for each MV and then each CV.
/// An interval that is negative or has no answer gives NaN.
Matrix replayedTargets(const Scenario& scenario, std::span<const int> intervals, Progress& progress);

} // namespace shadowpair
