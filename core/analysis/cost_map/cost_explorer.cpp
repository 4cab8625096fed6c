#include "core/analysis/cost_map/cost_explorer.h"

namespace shadowpair::analysis {

CostExplorer::CostExplorer(Controller controller, std::array<int, 2> mvs)
    : m_controller(std::move(controller)), m_mvs(mvs) {
    m_solver.acceptBorderlineOptima();
}

const Solution& CostExplorer::solve(Point cost) {
    m_controller.mvs[m_mvs[0]].cost = cost.x;
    m_controller.mvs[m_mvs[1]].cost = cost.y;
    return m_solver.solve(m_controller);
}

const std::vector<Label>& CostExplorer::labelsAt(Point cost) {
    if (const Solution& solution = solve(cost); hasOptimum(solution.status))
        pairAgain(m_controller, solution.active, *solution.inverse, solution.moves, m_pairing);
    else
        m_pairing.labels.clear();
    return m_pairing.labels;
}

} // namespace shadowpair::analysis
