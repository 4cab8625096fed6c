#pragma once

// Sweeps and ranging in words and tables.

#include "core/analysis/sweep.h"
#include "core/present/common/table.h"

namespace shadowpair {

Warnings sweepWarnings(const Sweep& swept, const Controller& controller);
/// Says how one interval's figures differ from the settled ones. It is empty if they don't.
std::string settlingWords(const SettledSweep& both, std::string_view currency);

/// Such as "Feed: dP-HI", for each MV whose label differs from that in the segment before. The first segment has the
/// labels that change anywhere, and a controller of few MVs always has all.
std::vector<std::string> changedLabels(const Sweep& swept, int segment, const Controller& controller);
present::Table segmentTable(const Sweep& swept, const Controller& controller);
present::Table rangingTable(std::span<const Ranging> rangings, const Controller& controller);

} // namespace shadowpair
