#pragma once

// How the whole controller's optimum depends on two MVs' own costs.

#include "core/analysis/region.h"
#include "core/history/progress.h"

namespace shadowpair {

struct CostWindow {
    Point low;
    Point high;

    Point shareOf(Point extent) const { return {extent.x / (high.x - low.x), extent.y / (high.y - low.y)}; }
};

/// The costs that have one optimum.
struct CostCell {
    std::vector<Point> costs;  ///< its corners, counter-clockwise
    std::vector<double> moves; ///< every MV's move in engineering units, or none without an optimum
    std::vector<Label> labels; ///< every MV's label at the centre, since the pairing can flip within a cell
};

/// A convex part of a cell in which the two MVs keep their labels.
struct CostPatch {
    std::vector<Point> costs;
    int cell = 0;
    std::array<Label, 2> labels;
};

enum class CostMapStatus : std::uint8_t {
    Complete,
    MissingInputs, ///< the record lacks values, predictions or costs
    Uncertified,   ///< at some costs no answer passed the optimality conditions
};

struct CostMap {
    std::array<int, 2> mvs{};
    CostWindow window;
    std::vector<CostCell> cells;    ///< they tile the window, and there are none unless the map is complete
    std::vector<CostPatch> patches; ///< they tile the cells that have an optimum, with chords for curves
    /// The corners of the part of the window in which the design intent is optimal. It is empty if there is no such
    /// part, and not set if the intent is no vertex.
    std::optional<std::vector<Point>> intent;
    CostMapStatus status = CostMapStatus::Complete;
};

/// The two MVs' own costs. An unknown cost counts as 0.
Point costsOf(const Controller& controller, std::array<int, 2> mvs);

/// A window that contains both signs of each cost, and the cost at which an MV would leave its limit. Only the size of
/// a minimum-movement MV's cost counts, so its side of the window ends at 0.
CostWindow costWindowOf(const Controller& controller, const Explanation& explanation, std::array<int, 2> mvs);

enum class CostDetail : std::uint8_t { Cells, Patches };

/// A window with too many cells to tell apart is narrowed toward the present costs.
CostMap costMapOf(const Controller& controller, std::array<int, 2> mvs, CostWindow window, CostDetail detail,
                  Progress& progress);

} // namespace shadowpair
