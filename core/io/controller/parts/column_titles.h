#pragma once

// The words with which engineers title the columns of a variables table.

#include "core/io/controller/table_columns.h"

namespace shadowpair::controller_files {

/// A column's titles, from the top tier down.
using TitleTiers = std::vector<std::string>;

/// Returns what all the tiers say together. A single word that is not known leaves the whole title unknown.
ColumnMeaning meaningOfTitle(const TitleTiers& tiers);

/// As `meaningOfTitle`, but passes over upper tiers that are not understood, such as "Economics" above "Cost". A bare
/// "Low" or "High" could be the low or high of anything, so it is never read without the tiers above it.
ColumnMeaning meaningOfColumn(TitleTiers tiers);

/// A title taken apart: "Rank Lower" has the side "low" and the subject "rank".
struct SidedTitle {
    TitleWords sides;
    TitleWords subject; ///< empty for "Low", "Max" and "Upper Limit"

    bool isBareSide() const { return !sides.empty() && subject.empty(); }
    bool operator==(const SidedTitle&) const = default;
};

SidedTitle sidedTitle(const TitleTiers& tiers);

/// Whether the title says no more than "Min" or "Max", which may be limits or the ends of a range.
bool isBareExtreme(const TitleTiers& tiers);

/// Whether the text says that a low and a high under it are not the operator's limits, as "Ranks" and "Alarm limits"
/// do.
bool namesOtherPair(const std::string& text);

} // namespace shadowpair::controller_files
