#pragma once

#include "core/history/compressed_record.h"

namespace shadowpair::history {

/// Step 1 of reconciling: whether to interpolate, each tag's precision, and how far apart in time tags are read.
Reconciliation findPrecisions(const Controller& model, const std::shared_ptr<const History>& history,
                              Progress& progress);

} // namespace shadowpair::history
