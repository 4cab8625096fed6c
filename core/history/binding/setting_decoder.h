#pragma once

#include "core/history/tag_map.h"

namespace shadowpair::history {

/// Turns what each cell says into what its signal needs: a flag, a status code, or an absent limit. An empty cell
/// repeats the sample before it. The signal must be one that doesn't go stale.
Series decodeSetting(const Series& samples, const Signal& signal, const TagMap& map, SampleTexts& texts);

} // namespace shadowpair::history
