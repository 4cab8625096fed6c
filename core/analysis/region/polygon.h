#pragma once

// Plane geometry in which the two axes have unlike units: no lengths or angles, only signs and ratios.

#include "core/analysis/region.h"

namespace shadowpair::analysis {

/// The points that satisfy a set of limits.
struct Polygon {
    std::vector<RegionVertex> vertices; ///< counter-clockwise from the topmost
    std::vector<Point> uncertainty;     ///< for each vertex, how far rounding may have moved it
    std::vector<bool> touching;         ///< whether each line touches the polygon
    bool bounded = false;
    bool empty = false;
};

/// No normal may be zero.
Polygon polygonOf(const std::vector<RegionLine>& lines);

} // namespace shadowpair::analysis
