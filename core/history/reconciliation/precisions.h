#pragma once

// How rough each tag of a record is.

#include "core/history/compressed_record.h"

namespace shadowpair::history {

/// Each tag's rounding and compression, from its own samples; and what the tag map states.
std::map<Signal, Precision> findPrecisions(const Scenario& scenario, Progress& progress);

} // namespace shadowpair::history
