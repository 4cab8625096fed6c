#pragma once

#include "core/history/history.h"

namespace shadowpair::history {

/// Sets the history's `times`, `step` and `onGrid`. The times leave out every gap: a stretch in which the whole record
/// is silent for longer than its own pace explains.
void chooseIntervals(const Matches& matches, const TagSet& tags, const Controller& controller, const TagMap& map,
                     History& history);

} // namespace shadowpair::history
