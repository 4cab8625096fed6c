#pragma once

#include "core/io/historian/forms/rewriting.h"

namespace shadowpair::historian {

// Each gives the sheet with plain cells if it has cells of that form.

/// Rewrites a sheet that has AM or PM in a column of its own.
std::optional<Sheet> fromSeparateMeridiem(const Attempt& attempt);
/// Fills in a date that is written only in the first row, or the first of each day.
std::optional<Sheet> fromDateGivenOnce(const Attempt& attempt);
/// Rewrites times that are plausible only when read another way, such as with a year of two digits first.
std::optional<Sheet> fromMisreadTimes(const Attempt& attempt);
/// Takes the unit off numbers. A number with another unit than the first of its tag stays text, and so is a bad sample.
std::optional<Sheet> fromUnitsInCells(const Attempt& attempt);

} // namespace shadowpair::historian
