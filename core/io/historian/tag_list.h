#pragma once

#include "core/history/tag_map.h"
#include "core/io/text/table.h"

namespace shadowpair {

/// What to ask the historian for: a row for each field, with its plant tag if the map gives one, and its use.
TextTable tagsToAskFor(const Controller& controller, const TagMap& map);

} // namespace shadowpair
