#include "core/history/target_samples.h"

#include "core/pairing/explanation.h"

namespace shadowpair {

Matrix replayedTargets(const Scenario& scenario, std::span<const int> intervals, Progress& progress) {
    const int mvs = count(scenario.model.mvs);
    Matrix targets(count(intervals), mvs + count(scenario.model.cvs), unknown);
    constexpr int fewestRows = 100; // Each part begins with a cold start.
    const int parts = std::clamp(count(intervals) / fewestRows, 1, progress.threads());
    runInParallel(parts, progress, [&](int, int part) {
        IntervalReader reader(scenario);
        Solver solver;
        for (int row = part * count(intervals) / parts; row < (part + 1) * count(intervals) / parts; ++row) {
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
            const Targets found = targetsOf(controller, solution);
            for (int column = 0; column < targets.columns(); ++column)
                targets(row, column) = column < mvs ? found.mvs[column] : found.cvs[column - mvs];
        }
    });
    return targets;
}

} // namespace shadowpair
