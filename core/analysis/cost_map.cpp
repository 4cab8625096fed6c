#include "core/analysis/cost_map.h"

#include "core/analysis/health.h"
#include "core/analysis/intent.h"
#include "core/analysis/region/outline.h"
#include "core/controller/costs.h"
#include "core/controller/limits.h"
#include "core/optimizer/tolerances.h"

#include <algorithm>

namespace shadowpair {

using namespace analysis;

namespace {

/// Solves the whole controller at one pair of costs after another.
class CostExplorer {
public:
    CostExplorer(Controller controller, std::array<int, 2> mvs, const Progress& progress)
        : m_controller(std::move(controller)), m_mvs(mvs), m_progress(progress) {
        m_solver.acceptBorderlineOptima();
    }

    /// Returns the controller with the costs that were last tried.
    const Controller& controller() const { return m_controller; }
    std::array<int, 2> mvs() const { return m_mvs; }

    /// Throws Cancelled, so that a map stops within one solve.
    const Solution& solve(Point cost) {
        m_progress.check();
        m_controller.mvs[m_mvs[0]].cost = cost.x;
        m_controller.mvs[m_mvs[1]].cost = cost.y;
        return m_solver.solve(m_controller);
    }

    /// Returns every MV's label, or none if there is no optimum.
    const std::vector<Label>& labelsAt(Point cost) {
        if (const Solution& solution = solve(cost); hasOptimum(solution.status))
            pairAgain(m_controller, solution.active, *solution.inverse, solution.moves, m_pairing);
        else
            m_pairing.labels.clear();
        return m_pairing.labels;
    }

private:
    Controller m_controller;
    std::array<int, 2> m_mvs;
    const Progress& m_progress;
    Solver m_solver;
    Pairing m_pairing;
};

struct Envelope {
    enum class Status : std::uint8_t { Complete, TooMany, Uncertified };

    Status status = Status::Complete;
    std::vector<Outline> cells;
};

/// The objective of one solution: `base` + `slope`·cost.
struct ObjectivePlane {
    double base = 0;
    Point slope;
};

/// Each optimum's objective is a plane over the two costs, and the least objective is their lower envelope. A cell is
/// convex, so it is right once its corners solve to its own plane; one that doesn't gives a new plane.
class EnvelopeSearch {
public:
    /// The objective is that of one cost rank. The earlier ranks must have one optimal face over the whole window.
    EnvelopeSearch(CostWindow window, int rank, CostExplorer& explorer)
        : m_explorer(explorer), m_window(window), m_rank(rank), m_bounded(window.low, window.high) {}

    Envelope run(int mostCells) {
        constexpr double offCentre = 0.9381966; // The centre is often where the costs are 0, and so have no rank.
        for (int checked = 0; m_status == Envelope::Status::Complete && m_bounded.hasArea();) {
            if (count(m_planes) + count(m_unbounded) > mostCells)
                m_status = Envelope::Status::TooMany;
            else if (m_planes.empty())
                learnAt(m_bounded.within(0, offCentre));
            else if (checked == count(m_cells))
                break;
            else if (!learnFromCorners(m_cells[checked]))
                ++checked;
        }
        Envelope envelope{m_status, m_cells};
        envelope.cells.insert(envelope.cells.end(), m_unbounded.begin(), m_unbounded.end());
        std::erase_if(envelope.cells, [](const Outline& cell) { return !cell.hasArea(); });
        return envelope;
    }

private:
    /// Returns whether any corner gave a new plane. It takes a copy, since what is learnt cuts the cells.
    bool learnFromCorners(const Outline cell) { // NOLINT(performance-unnecessary-value-param)
        for (int corner = 0; cell.hasArea() && corner < count(cell.points()); ++corner)
            if (learnAt(cell.within(corner, 1e-6)))
                return true;
        return false;
    }

    /// Returns whether the solution at these costs changed the envelope.
    bool learnAt(Point cost) {
        const Solution& solution = m_explorer.solve(cost);
        if (solution.status == SolveStatus::Unbounded)
            return cutOffUnbounded(cost);
        if (!hasOptimum(solution.status)) {
            m_status = Envelope::Status::Uncertified;
            return true;
        }
        const ObjectivePlane plane = planeOf(m_explorer.controller(), solution, cost, {1, 1});
        if (std::ranges::any_of(m_planes, [&](const ObjectivePlane& known) {
                const Point gap = slopeGap(plane, known);
                return gap.x == 0 && gap.y == 0;
            }))
            return false;
        Outline own = m_bounded;
        for (int known = 0; known < count(m_planes); ++known) {
            const Point gap = slopeGap(plane, m_planes[known]);
            const double rise = m_planes[known].base - plane.base;
            own.cut(gap, rise);
            m_cells[known].cut({-gap.x, -gap.y}, -rise);
        }
        m_planes.push_back(plane);
        m_cells.push_back(std::move(own));
        return true;
    }

    /// Cuts off the costs at which the LP is unbounded along the same ray as here: those where the ray's objective is
    /// negative.
    bool cutOffUnbounded(Point cost) {
        const Controller& controller = m_explorer.controller();
        const auto [first, second] = m_explorer.mvs();
        const Controller distant = recessionProblem(controller);
        const Solution& ray = m_raySolver.solve(distant);
        if (!hasOptimum(ray.status) || objectiveOf(distant, ray) >= 0) {
            m_status = Envelope::Status::Uncertified;
            return true;
        }
        const ObjectivePlane plane = planeOf(distant, ray, cost,
                                             {static_cast<double>(controller.mvs[first].site.transform.direction()),
                                              static_cast<double>(controller.mvs[second].site.transform.direction())});
        const Point normal{-plane.slope.x, -plane.slope.y};
        const Outline lost = m_bounded.split(normal, plane.base);
        for (Outline& cell : m_cells)
            cell.cut(normal, plane.base);
        if (lost.hasArea() || m_planes.empty())
            m_unbounded.push_back(lost);
        return lost.hasArea();
    }

    double objectiveOf(const Controller& solved, const Solution& solution) const {
        const std::vector<int> ranks = costRanksOf(solved);
        if (ranks.size() == 1)
            return solution.objective;
        return costOfMoves(solved, solution.moves, m_rank) +
               (ranks.front() == m_rank ? penaltiesAfter(solved, solution.moves) : 0);
    }

    /// `direction` takes the solution's moves to those that the costs are for.
    ObjectivePlane planeOf(const Controller& solved, const Solution& solution, Point cost, Point direction) const {
        const auto slopeOf = [&](int mv, double Point::* axis) {
            const double move = solved.mvs[mv].site.costRank == m_rank ? solution.moves[mv] * direction.*axis : 0;
            return m_explorer.controller().mvs[mv].minMove
                       ? std::copysign(move, m_window.low.*axis + m_window.high.*axis)
                       : move;
        };
        const Point slope{slopeOf(m_explorer.mvs()[0], &Point::x), slopeOf(m_explorer.mvs()[1], &Point::y)};
        const Point own{slope.x * cost.x, slope.y * cost.y};
        return {unlessCancelled(objectiveOf(solved, solution) - own.x - own.y, std::abs(own.x) + std::abs(own.y),
                                tolerance::cancelledInverse),
                slope};
    }

    Point slopeGap(const ObjectivePlane& a, const ObjectivePlane& b) const {
        const auto along = [&](int mv, double Point::* axis) {
            const double value = m_explorer.controller().mvs[mv].value;
            const double size = std::abs(a.slope.*axis) + std::abs(b.slope.*axis) +
                                (std::isnan(value) ? 0 : tolerance::originShare * std::abs(value));
            return unlessCancelled(a.slope.*axis - b.slope.*axis, size, tolerance::samePoint);
        };
        return {along(m_explorer.mvs()[0], &Point::x), along(m_explorer.mvs()[1], &Point::y)};
    }

    CostExplorer& m_explorer;
    CostWindow m_window;
    int m_rank;
    Outline m_bounded; ///< the part of the window that is not known to be unbounded
    std::vector<Outline> m_unbounded;
    std::vector<ObjectivePlane> m_planes;
    std::vector<Outline> m_cells; ///< for each plane, where it is the lowest so far
    Solver m_raySolver;
    Envelope::Status m_status = Envelope::Status::Complete;
};

/// Where the two MVs' costs have different ranks, the first divides the window into strips, and the second each strip.
Envelope envelopeOf(CostWindow window, CostExplorer& explorer, int mostCells) {
    const auto rankOfAxis = [&](int axis) { return explorer.controller().mvs[explorer.mvs()[axis]].site.costRank; };
    const int first = std::min(rankOfAxis(0), rankOfAxis(1));
    const int second = std::max(rankOfAxis(0), rankOfAxis(1));
    Envelope strips = EnvelopeSearch(window, first, explorer).run(mostCells);
    if (first == second || strips.status != Envelope::Status::Complete)
        return strips;
    Envelope all;
    for (const Outline& strip : strips.cells) {
        const auto [left, right] = std::ranges::minmax(strip.points(), {}, &Point::x);
        const auto [bottom, top] = std::ranges::minmax(strip.points(), {}, &Point::y);
        const Envelope part = hasOptimum(explorer.solve(strip.centre()).status)
                                  ? EnvelopeSearch({{left.x, bottom.y}, {right.x, top.y}}, second, explorer)
                                        .run(mostCells - count(all.cells))
                                  : Envelope{.cells = {strip}};
        all.cells.insert(all.cells.end(), part.cells.begin(), part.cells.end());
        all.status = part.status;
        if (all.status != Envelope::Status::Complete)
            break;
    }
    return all;
}

using TwoLabels = std::array<Label, 2>;

/// Divides a cell where the two MVs' labels change. The borders are curves, since Π is a ratio of costs, so they are
/// found by bisection.
class Patcher {
public:
    Patcher(CostWindow window, CostExplorer& explorer) : m_window(window), m_explorer(explorer) {}

    std::vector<CostPatch> patchesOf(Outline cell) {
        // Most flips are where a cost changes its sign.
        const Outline right = cell.split({1, 0}, 0);
        for (Outline half : {cell, right}) {
            divide(half.split({0, 1}, 0));
            divide(half);
        }
        return std::move(m_patches);
    }

private:
    void divide(Outline part) {
        if (!part.hasArea())
            return;
        // These sizes are shares of the window.
        constexpr double trustedSize = 1.0 / 4;
        constexpr double chordSize = 1.0 / 16;
        constexpr double leastSize = 1.0 / 128;
        const Point extent = m_window.shareOf(extentOf(part.points()));
        const double size = std::max(extent.x, extent.y);
        const TwoLabels middle = labelsAt(part.centre());
        std::vector<TwoLabels> corners(part.points().size());
        for (int corner = 0; corner < count(corners); ++corner)
            corners[corner] = labelsAt(inset(part, corner));
        const bool alike = std::ranges::count(corners, middle) == count(corners);
        if (size <= leastSize || (alike && size <= trustedSize)) {
            m_patches.push_back({part.points(), 0, middle});
        } else if (size > chordSize || !cutAlongChord(part, corners)) {
            const auto axis = extent.x > extent.y ? &Point::x : &Point::y;
            const auto [least, most] = std::ranges::minmax(part.points(), {}, axis);
            Point normal;
            normal.*axis = 1;
            divide(part.split(normal, (least.*axis + most.*axis) / 2));
            divide(part);
        }
    }

    /// Moves a corner inward, to be clear of the ties that lie along a cell's edges.
    static Point inset(const Outline& part, int corner) { return part.within(corner, 1e-3); }

    TwoLabels labelsAt(Point cost) {
        const std::vector<Label>& labels = m_explorer.labelsAt(cost);
        return labels.empty() ? TwoLabels() : TwoLabels{labels[m_explorer.mvs()[0]], labels[m_explorer.mvs()[1]]};
    }

    Point borderBetween(Point from, Point to, const TwoLabels& atFrom) {
        constexpr int halvings = 6;
        for (int step = 0; step < halvings; ++step) {
            const Point middle = between(from, to, 0.5);
            (labelsAt(middle) == atFrom ? from : to) = middle;
        }
        return between(from, to, 0.5);
    }

    /// Makes two patches of a part that exactly one border crosses. For any other part it returns false.
    bool cutAlongChord(Outline part, const std::vector<TwoLabels>& corners) {
        const auto next = [&](int corner) { return (corner + 1) % count(corners); };
        std::vector<int> edges = firstIndices(count(corners));
        std::erase_if(edges, [&](int edge) { return corners[edge] == corners[next(edge)]; });
        if (edges.size() != 2)
            return false;
        const auto crossing = [&](int edge) {
            return borderBetween(inset(part, edge), inset(part, next(edge)), corners[edge]);
        };
        const Point from = crossing(edges[0]);
        const Point to = crossing(edges[1]);
        // The corners from the first edge on to the second lie to the right of the chord.
        const Point rightward{to.y - from.y, from.x - to.x};
        const Outline right = part.split(rightward, rightward.x * from.x + rightward.y * from.y);
        for (const auto& [side, edge] : {std::pair(part, edges[0]), std::pair(right, edges[1])})
            if (side.hasArea())
                m_patches.push_back({side.points(), 0, corners[edge]});
        return true;
    }

    CostWindow m_window;
    CostExplorer& m_explorer;
    std::vector<CostPatch> m_patches;
};

/// The cost at which an MV's typical move would cost as much as the others' do. It stands in where the MV has none.
double comparableCost(const Controller& controller, int index) {
    std::vector<double> moveCosts;
    for (const Mv& mv : controller.mvs)
        if (std::abs(mv.cost) > 0)
            moveCosts.push_back(std::abs(mv.cost) * typicalMoveOf(mv));
    if (moveCosts.empty())
        return 1;
    std::ranges::sort(moveCosts);
    return moveCosts[moveCosts.size() / 2] / typicalMoveOf(controller.mvs[index]);
}

/// How far a free MV's cost is from the nearest at which a shadow price vanishes, and so the optimum moves.
double gapToBreakpoint(const Pairing& pairing, int mv) {
    const int row = placeIn(pairing.mvs, mv);
    double gap = infinity;
    for (int column = 0; row < count(pairing.mvs) && column < count(pairing.cvs); ++column)
        if (pairing.inverse(row, column) != 0)
            gap = std::min(gap, std::abs(pairing.cvPrices[pairing.cvs[column]] / pairing.inverse(row, column)));
    return std::isinf(gap) ? 0 : gap;
}

double upToTwoDigits(double size) {
    const double unit = std::pow(10.0, std::floor(std::log10(size)) - 1);
    return parseNumber(formatNumber(std::ceil(size / unit) * unit, 2)).value_or(size);
}

bool missesInputs(const Controller& controller) {
    const auto lacksCost = [&](int mv) {
        return controller.serves({Kind::Mv, mv}) && std::isnan(controller.mvs[mv].cost);
    };
    return lacksOrigins(controller) || std::ranges::any_of(firstIndices(count(controller.mvs)), lacksCost);
}

/// Narrows a window toward the present costs, along the axis or axes on which the cells are thin.
CostWindow narrowed(CostWindow window, Point now, const std::vector<Outline>& cells) {
    Point total;
    for (const Outline& cell : cells) {
        const Point share = window.shareOf(extentOf(cell.points()));
        total = {total.x + share.x, total.y + share.y};
    }
    for (const auto axis : {&Point::x, &Point::y})
        if (total.*axis <= 2 * std::min(total.x, total.y)) {
            const double centre = std::clamp(now.*axis, window.low.*axis, window.high.*axis);
            const double reach = 0.2 * (window.high.*axis - window.low.*axis);
            window.low.*axis = std::max(window.low.*axis, centre - reach);
            window.high.*axis = std::min(window.high.*axis, centre + reach);
        }
    return window;
}

/// Each cell takes several factorisations, so a large controller's map has fewer of them, and a narrower window.
int mostCellsFor(const Controller& controller, CostDetail detail) {
    constexpr int fewest = 16;
    constexpr int work = 3'000'000;
    const int mvs = count(controller.mvs);
    return std::clamp(work / (mvs * mvs), fewest, detail == CostDetail::Patches ? 150 : 500);
}

CostCell cellOf(const Outline& outline, CostExplorer& explorer) {
    CostCell cell{.costs = outline.points(), .labels = explorer.labelsAt(outline.centre())};
    if (cell.labels.empty())
        return cell;
    const Solution& solution = explorer.solve(outline.centre());
    const Controller& controller = explorer.controller();
    const Targets targets = targetsOf(controller, solution);
    cell.moves = solution.moves;
    for (int mv = 0; mv < count(cell.moves); ++mv)
        if (controller.mvs[mv].site.transform && cell.moves[mv] != 0)
            cell.moves[mv] = targets.mvs[mv] - controller.mvs[mv].value;
    return cell;
}

std::optional<std::vector<Point>> intentCone(const Controller& controller, const CostMap& map, CostExplorer& explorer) {
    const Point now = costsOf(controller, map.mvs);
    const auto bounds = intentBoundsOn(map.mvs, controller, explorer.labelsAt(now));
    if (!bounds)
        return std::nullopt;
    // Only the size of a minimum-movement MV's cost counts, and its side of the window has one sign.
    const auto signAlong = [&](int axis, double Point::* along) {
        return controller.mvs[map.mvs[axis]].minMove && map.window.high.*along <= 0 ? -1 : 1;
    };
    Outline cone(map.window.low, map.window.high);
    for (const auto& [margin, rates] : *bounds) {
        const Point slope{rates[0] * signAlong(0, &Point::x), rates[1] * signAlong(1, &Point::y)};
        if (slope.x == 0 && slope.y == 0 && margin < 0)
            return std::vector<Point>();
        if (slope.x != 0 || slope.y != 0)
            cone.cut({-slope.x, -slope.y}, margin - slope.x * now.x - slope.y * now.y);
    }
    return cone.hasArea() ? cone.points() : std::vector<Point>();
}

} // namespace

Point costsOf(const Controller& controller, std::array<int, 2> mvs) {
    return {controller.mvs[mvs[0]].knownCost(), controller.mvs[mvs[1]].knownCost()};
}

CostWindow costWindowOf(const Controller& controller, const Explanation& explanation, std::array<int, 2> mvs) {
    constexpr double margin = 2.5;
    CostWindow window;
    for (const auto& [index, axis] : {std::pair(mvs[0], &Point::x), std::pair(mvs[1], &Point::y)}) {
        const Mv& mv = controller.mvs[index];
        const double cost = costsOf(controller, mvs).*axis;
        double size = std::abs(cost);
        if (explanation.answered() && !mv.site.transform) { // a transform's price is in other units than its cost
            const Pairing& pairing = explanation.pairing;
            // Not so far that the present costs are lost beside the origin.
            const double toBreakpoint = std::min(0.6 * (size + gapToBreakpoint(pairing, index)), 5 * size);
            size = std::fmax(std::max(size, toBreakpoint), std::abs(pairing.costs[index] - pairing.mvPrices[index]));
        }
        const double reach = upToTwoDigits(margin * (size > 0 ? size : comparableCost(controller, index)));
        window.low.*axis = mv.minMove && cost >= 0 ? 0 : -reach;
        window.high.*axis = mv.minMove && cost < 0 ? 0 : reach;
    }
    return window;
}

CostMap costMapOf(const Controller& controller, std::array<int, 2> mvs, CostWindow window, CostDetail detail,
                  Progress& progress) {
    progress.begin("Mapping costs");
    CostMap map{.mvs = mvs, .window = window};
    if (missesInputs(controller)) {
        map.status = CostMapStatus::MissingInputs;
        return map;
    }
    CostExplorer explorer(controller, mvs, progress);
    const int mostCells = mostCellsFor(controller, detail);
    Envelope envelope = envelopeOf(window, explorer, mostCells);
    constexpr int mostNarrowings = 16;
    for (int tries = 0; envelope.status == Envelope::Status::TooMany && tries < mostNarrowings; ++tries) {
        map.window = narrowed(map.window, costsOf(controller, mvs), envelope.cells);
        envelope = envelopeOf(map.window, explorer, mostCells);
    }
    if (envelope.status != Envelope::Status::Complete) {
        map.status = CostMapStatus::Uncertified;
        return map;
    }
    map.intent = intentCone(controller, map, explorer);
    std::vector<std::unique_ptr<CostExplorer>> explorers(progress.threads());
    std::vector<std::vector<CostPatch>> patches(envelope.cells.size());
    map.cells.resize(envelope.cells.size());
    runInParallel(count(map.cells), progress, [&](int worker, int cell) {
        if (!explorers[worker])
            explorers[worker] = std::make_unique<CostExplorer>(controller, mvs, progress);
        map.cells[cell] = cellOf(envelope.cells[cell], *explorers[worker]);
        if (detail == CostDetail::Patches && !map.cells[cell].moves.empty())
            patches[cell] = Patcher(map.window, *explorers[worker]).patchesOf(envelope.cells[cell]);
    });
    for (int cell = 0; cell < count(patches); ++cell)
        for (CostPatch& patch : patches[cell]) {
            patch.cell = cell;
            map.patches.push_back(std::move(patch));
        }
    return map;
}

} // namespace shadowpair
