#include "core/history/target_samples.h"

#include "core/optimizer/solver.h"

namespace shadowpair {

Matrix replayedTargets(const Scenario& scenario, std::span<const int> intervals, Progress& progress) {
    const int mvs = count(scenario.model.mvs);
    Matrix targets(count(intervals), mvs + count(scenario.model.cvs), unknown);
    IntervalReader reader(scenario);
    Solver solver;
    for (int row = 0; row < count(intervals); ++row) {
        progress.check();
        if (intervals[row] < 0)
            continue;
        reader.seek(intervals[row]);
        if (reader.controllerOff() || reader.obstacle() != nullptr)
            continue;
        const Controller& controller = reader.controller();
        const Solution& solution = solver.solve(controller, reader.takeChange());
        if (!hasOptimum(solution.status))
            continue;
        for (int mv = 0; mv < mvs; ++mv)
            targets(row, mv) = controller.mvs[mv].value + solution.moves[mv];
        for (int cv = 0; cv < count(controller.cvs); ++cv) {
            double& target = targets(row, mvs + cv) = controller.cvs[cv].prediction;
            for (int mv = 0; mv < mvs; ++mv)
                target += controller.gains(cv, mv) * solution.moves[mv];
        }
    }
    return targets;
}

} // namespace shadowpair
