#include "core/analysis/cost_map/cost_explorer.h"
#include "core/optimizer/tolerances.h"

#include <algorithm>

namespace shadowpair::analysis {
namespace {

/// The objective of one solution: `base` + `slope`·cost.
struct ObjectivePlane {
    double base = 0;
    Point slope;
};

class EnvelopeSearch {
public:
    EnvelopeSearch(CostWindow window, CostExplorer& explorer)
        : m_explorer(explorer), m_window(window), m_bounded(window.low, window.high) {}

    Envelope run(int mostCells, Progress& progress) {
        for (int checked = 0; m_status == Envelope::Status::Complete && m_bounded.hasArea();) {
            progress.check();
            if (count(m_planes) + count(m_unbounded) > mostCells)
                m_status = Envelope::Status::TooMany;
            else if (m_planes.empty())
                learnAt(m_bounded.centre());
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
    /// Whether any corner gave something new. It takes a copy, since what is learnt cuts the cells.
    bool learnFromCorners(const Outline cell) { // NOLINT(performance-unnecessary-value-param)
        for (int corner = 0; cell.hasArea() && corner < count(cell.points()); ++corner)
            if (learnAt(cell.within(corner)))
                return true;
        return false;
    }

    /// Whether there was anything new at these costs.
    bool learnAt(Point cost) {
        const Solution& solution = m_explorer.solve(cost);
        if (solution.status == SolveStatus::Unbounded)
            return cutOffUnbounded(cost);
        if (!hasOptimum(solution.status)) {
            m_status = Envelope::Status::Uncertified;
            return true;
        }
        const ObjectivePlane plane = planeOf(solution, cost, {1, 1});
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
        const Solution& ray = m_raySolver.solve(recessionProblem(controller));
        if (!hasOptimum(ray.status) || ray.objective >= 0) {
            m_status = Envelope::Status::Uncertified;
            return true;
        }
        const ObjectivePlane plane = planeOf(ray, cost,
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

    /// `direction` takes the solution's moves to those that the costs are for.
    ObjectivePlane planeOf(const Solution& solution, Point cost, Point direction) const {
        const auto slopeOf = [&](int mv, double Point::* axis) {
            const double move = solution.moves[mv] * direction.*axis;
            return m_explorer.controller().mvs[mv].minMove
                       ? std::copysign(move, m_window.low.*axis + m_window.high.*axis)
                       : move;
        };
        const Point slope{slopeOf(m_explorer.mvs()[0], &Point::x), slopeOf(m_explorer.mvs()[1], &Point::y)};
        const Point own{slope.x * cost.x, slope.y * cost.y};
        return {unlessCancelled(solution.objective - own.x - own.y, std::abs(own.x) + std::abs(own.y),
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
    Outline m_bounded; ///< the part of the window that is not known to be unbounded
    std::vector<Outline> m_unbounded;
    std::vector<ObjectivePlane> m_planes;
    std::vector<Outline> m_cells; ///< for each plane, where it is the lowest so far
    Solver m_raySolver;
    Envelope::Status m_status = Envelope::Status::Complete;
};

} // namespace

Envelope envelopeOver(CostWindow window, int mostCells, CostExplorer& explorer, Progress& progress) {
    return EnvelopeSearch(window, explorer).run(mostCells, progress);
}

} // namespace shadowpair::analysis
