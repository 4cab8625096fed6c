#pragma once

// A model's weak spots in words and tables.

#include "core/analysis/health.h"
#include "core/history/snapshot.h"
#include "core/present/common/table.h"

namespace shadowpair {

/// A sentence, such as "Steam moves no CV."
std::string findingWords(const ModelFinding& finding, const Controller& controller);
/// Says how many blocks are nearly collinear, and why that matters.
std::string collinearityWords(const Health& health);
present::Table collinearBlockTable(std::span<const CollinearBlock> blocks, const Controller& controller,
                                   bool overHistory);
/// A row for each pair, in the order of the constrained CVs, with the MV that the relative gains would choose.
present::Table relativeGainTable(const Snapshot& now);

} // namespace shadowpair
