#pragma once

// A case beside the same replay without it, in words and tables.

#include "core/present/common/table.h"
#include "core/study/comparison.h"

namespace shadowpair {

/// Such as "The cost falls by 7.85 $/h once settled; in one interval, under step limits, it falls by 4.49 $/h."
/// Empty if it is not known.
std::string objectiveChangeWords(const ObjectiveChange& change, std::string_view currency);
/// The total and the mean over intervals of this length, and the time with a give-up if that changes.
std::string objectiveChangeWords(const PeriodChange& change, Time step, std::string_view currency);

/// A line for each label, give-up and target that differs between two snapshots. `controller` supplies the names.
std::vector<std::string> differences(const Snapshot& before, const Snapshot& after, const Controller& controller);

/// Each share of the time that a case changes: give-ups, the MVs' usual labels, and their time on intent.
present::Table comparisonTable(const Tally& without, const Tally& with, const Controller& model);

} // namespace shadowpair
