#pragma once

#include "core/analysis/cost_map.h"
#include "core/analysis/region/outline.h"

namespace shadowpair::analysis {

/// Solves the whole controller at one pair of costs after another.
class CostExplorer {
public:
    CostExplorer(Controller controller, std::array<int, 2> mvs);

    const Solution& solve(Point cost);
    /// Every MV's label; empty without an optimum.
    const std::vector<Label>& labelsAt(Point cost);
    /// The controller with the costs last tried.
    const Controller& controller() const { return m_controller; }
    std::array<int, 2> mvs() const { return m_mvs; }

private:
    Controller m_controller;
    std::array<int, 2> m_mvs;
    Solver m_solver;
    Pairing m_pairing;
};

struct Envelope {
    enum class Status : std::uint8_t { Complete, TooMany, Uncertified };

    Status status = Status::Complete;
    std::vector<Outline> cells;
};

/// Each optimum's objective is a plane over the two costs, and the least objective is their lower envelope. A cell is
/// convex, so it is right once its corners solve to its own plane; one that doesn't gives a new plane.
Envelope envelopeOver(CostWindow window, int mostCells, CostExplorer& explorer, Progress& progress);

/// Divides a cell where the two MVs' labels change.
std::vector<CostPatch> patchesOf(Outline cell, CostWindow window, CostExplorer& explorer, const Progress& progress);

} // namespace shadowpair::analysis
