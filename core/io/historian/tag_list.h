#pragma once

#include "core/history/tag_map.h"
#include "core/io/text/table.h"

namespace shadowpair {

/// What to ask the historian for: a row for each field, with its use, and with those that a review needs first. Where
/// the map gives no tag, the likeliest is proposed.
TextTable tagsToAskFor(const Controller& controller, const TagMap& map);

} // namespace shadowpair
