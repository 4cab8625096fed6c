#pragma once

// A case beside the same replay without it, in words and tables.

#include "core/present/common/table.h"
#include "core/study/comparison.h"

namespace shadowpair {

/// Returns such as "The cost falls by 7.85 $/h once settled; in one interval, under step limits, it falls by 4.49 $/h."
/// The text is empty if the change is not known.
std::string objectiveChangeWords(const ObjectiveChange& change, std::string_view currency);
/// Words the total and the mean change over intervals of this length, and the time with a give-up if that changes.
std::string objectiveChangeWords(const PeriodChange& change, Time step, std::string_view currency);

/// Returns a line for each label, give-up and target that differs between two snapshots. `controller` supplies the
/// names.
std::vector<std::string> differences(const Snapshot& before, const Snapshot& after, const Controller& controller);

/// Lists each share of the time that a case changes: give-ups, the MVs' usual labels, and their time on intent.
present::Table comparisonTable(const Tally& without, const Tally& with, const Controller& model);

} // namespace shadowpair
