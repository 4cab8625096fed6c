#pragma once

#include "core/history/history.h"

namespace shadowpair::history {

/// How a tag's numbers are written.
struct Digits {
    int significant = 0; ///< the most significant digits that any number has
    int decimals = 0;    ///< the most decimals that any has; negative if all end in zeros
    int distinct = 0;    ///< how many different values were looked at
    double largest = 0;  ///< the largest magnitude

    /// Returns whether there are enough values to show the rounding, since a few round figures may be exact.
    bool telling() const { return distinct >= 12; }
    /// Returns half a unit in the last place of the largest value, or single precision's rounding if that is more.
    double rounding() const;
};

/// Measures the digits on a few hundred evenly spaced rows.
Digits digitsOf(const Series& samples);

/// Returns whether a tenth or more of the targets with enough values have five digits or fewer.
bool isCoarselyRounded(const History& history);

/// Gives each target the tolerance that the map states, or else half a unit in the last digit that it is written
/// with, if that is coarser than single precision.
void chooseTolerances(History& history, const TagMap& map);

} // namespace shadowpair::history
