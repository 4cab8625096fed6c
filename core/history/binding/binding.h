#pragma once

#include "core/history/history.h"

namespace shadowpair::history {

/// Turns the tags into a channel for each signal: see `rebindHistory`.
Rebound bindTags(const TagSet& tags, const Controller& controller, const TagMap& map, const History* earlier,
                 Time changedFrom, Progress& progress);

} // namespace shadowpair::history
