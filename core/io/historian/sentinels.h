#pragma once

#include "core/history/series.h"

namespace shadowpair {

/// Makes bad samples of the numbers that systems write for "no value", such as -9999 and the largest float.
Series withSentinelsMarked(const Series& samples, SampleTexts& texts);

} // namespace shadowpair
