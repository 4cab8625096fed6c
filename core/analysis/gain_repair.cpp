#include "core/analysis/gain_repair.h"

#include "core/analysis/health.h"
#include "core/history/scenario.h"
#include "core/history/snapshot.h"

#include <fmt/format.h>

namespace shadowpair {
namespace {

/// The power of `ratio` that is nearest by difference, not by ratio, which bounds the change alike upward and downward.
double nearestPower(double size, double ratio) {
    const double above = std::pow(ratio, std::floor(std::log(size) / std::log(ratio)));
    return above - size <= size - above * ratio ? above : above * ratio;
}

Tally tallyOfInterval(const Scenario& scenario) {
    Solver solver;
    const Snapshot now = takeSnapshot(scenario, 0, solver);
    Tally counts{.total = 1, .analysed = now.answered() ? 1 : 0};
    counts.mvs.resize(scenario.model.mvs.size());
    for (int mv = 0; now.answered() && mv < count(counts.mvs); ++mv)
        counts.mvs[mv] = {{now.explanation.pairing.labels[mv], 1}};
    return counts;
}

} // namespace

GainRepair repairGains(const Controller& controller, double threshold) {
    if (std::isnan(threshold) || threshold < leastRepairThreshold || threshold > mostRepairThreshold)
        throw InputError(
            fmt::format("The largest relative gain must be from {} to {}.", leastRepairThreshold, mostRepairThreshold));
    const Matrix scaled = gainsPerTypicalMove(controller);
    GainRepair repair{threshold, controller.gains, Matrix(scaled.rows(), scaled.columns())};
    for (int cv = 0; cv < scaled.rows(); ++cv) {
        double largest = 0;
        for (int mv = 0; mv < scaled.columns(); ++mv)
            largest = std::max(largest, std::abs(scaled(cv, mv)));
        for (int mv = 0; mv < scaled.columns(); ++mv) {
            const double size = std::abs(scaled(cv, mv)) / largest;
            const double factor = std::isnormal(size) ? nearestPower(size, 1 - 1 / threshold) / size : 1;
            constexpr double rounding = 1e-14; // so that a repaired model is left as it is
            if (std::abs(factor - 1) <= rounding)
                continue;
            repair.gains(cv, mv) *= factor;
            repair.changes(cv, mv) = factor - 1;
            repair.largestChange = std::max(repair.largestChange, std::abs(factor - 1));
            ++repair.changed;
        }
    }
    repair.blocksBefore = blocksAbove(controller.gains, threshold);
    repair.blocksAfter = blocksAbove(repair.gains, threshold);
    return repair;
}

RepairTrial tryRepair(const Scenario& actual, bool canReplay, double threshold, Progress& progress) {
    progress.begin("Repairing");
    RepairTrial trial{actual.model, repairGains(actual.model, threshold)};
    if (trial.repair.blocksBefore == 0)
        return trial;
    std::array<Scenario, 2> sides;
    sides.fill(canReplay ? replayOf(actual) : actual);
    sides[1].model.gains = trial.repair.gains;
    if (!actual.history) {
        trial.counts = {tallyOfInterval(sides[0]), tallyOfInterval(sides[1])};
        return trial;
    }
    const Period whole = actual.history->whole();
    const Analysis before = analyse(sides[0], whole, progress);
    const Analysis after = analyse(sides[1], whole, progress);
    trial.counts = {tally(before, whole, actual.model), tally(after, whole, actual.model)};
    trial.agreement = compare(before, after);
    return trial;
}

} // namespace shadowpair
