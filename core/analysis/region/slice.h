#pragma once

#include "core/analysis/region/polygon.h"

namespace shadowpair::analysis {

/// A plain controller cut down to two MVs, with the others at their targets.
struct Slice {
    Controller controller; ///< every CV's index is unchanged
    Polygon polygon;
    Region region; ///< its lines, vertices and costs
};

Slice sliceThrough(const Controller& controller, const Explanation& explanation, std::array<int, 2> mvs);
/// Fills in the optimum, labels and cones of the slice's region, which must be feasible.
void solveSlice(Slice& slice);

/// The two MVs' moves, each unknown if the explanation lacks it.
Point movesOf(const Explanation& explanation, std::array<int, 2> mvs);

} // namespace shadowpair::analysis
