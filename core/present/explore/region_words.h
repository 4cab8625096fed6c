#pragma once

// Regions, cones and cost maps in words and tables.

#include "core/analysis/cost_map.h"
#include "core/history/snapshot.h"
#include "core/present/common/table.h"

namespace shadowpair {

/// Such as "(12.5, 0.1)".
std::string pointWords(Point point);
/// The names of the limits that meet at a vertex.
std::vector<std::string> limitsAt(const RegionVertex& vertex, const Region& region);

/// Says what the two MVs do at the optimum, and at which costs.
std::string regionWords(const Region& region, const Controller& controller);
/// Says what the two MVs do in a patch, and how the optimum there differs from the present one.
std::string patchWords(const CostPatch& patch, const CostMap& map, const Snapshot& now);
/// Lists what could mislead a reader of the region. `now` is the interval that it was found for.
Warnings regionWarnings(const Region& region, const Snapshot& now);
/// Says why there is no map, if there is none.
Warnings costMapWarnings(const CostMap& map);

present::Table vertexTable(const Region& region, const Controller& controller);
present::Table coneTable(const Region& region, const Controller& controller);

} // namespace shadowpair
