#include "core/present/explore/repair_words.h"

#include <fmt/format.h>

namespace shadowpair {
namespace {

/// The label whose share rose most, or with `direction` -1 fell most.
present::Cell biggestMover(const RepairTrial& trial, int mv, int direction, const Controller& controller) {
    const auto share = [&](int side, Label label) {
        return trial.counts[side].percent(trial.counts[side].countOf(mv, label));
    };
    const std::vector<LabelCount>& labels = trial.counts[direction > 0 ? 1 : 0].mvs[mv];
    if (labels.empty())
        return "no answer";
    const Label label = std::ranges::max(labels, {}, [&](const LabelCount& each) {
                            return direction * (share(1, each.label) - share(0, each.label));
                        }).label;
    return present::withTip(labelText(label, controller),
                            fmt::format("{} of the time before, and {} after.", formatPercent(share(0, label)),
                                        formatPercent(share(1, label))));
}

double repairShift(const RepairTrial& trial, int mv) {
    return trial.repair.blocksBefore > 0 ? shiftBetween(trial.counts[0], trial.counts[1], mv) : 0;
}

std::string relabellingWords(const RepairTrial& trial) {
    if (const auto& agreement = trial.agreement; agreement && agreement->compared > 0)
        return fmt::format("Some pairing or give-up would differ in {} of the history's intervals.",
                           formatPercent(100.0 * (agreement->compared - agreement->agreed) / agreement->compared));
    const auto changed =
        std::ranges::count_if(firstIndices(count(trial.model.mvs)), [&](int mv) { return repairShift(trial, mv) > 0; });
    return changed == 0 ? "No pairing changes." : counted(changed, "pairing") + " would change.";
}

} // namespace

std::string repairWords(const GainRepair& repair) {
    const std::string blocks = fmt::format("Blocks with a relative gain above {}: {} before, {} after.",
                                           formatNumber(repair.threshold), repair.blocksBefore, repair.blocksAfter);
    if (repair.changed == 0)
        return "No gain changes. " + blocks;
    return fmt::format("{} changed, by at most {}%. {}", counted(repair.changed, "gain"),
                       formatNumber(100 * repair.largestChange, 2), blocks);
}

std::string repairTrialWords(const RepairTrial& trial) {
    if (trial.repair.blocksBefore == 0)
        return fmt::format("No block has a relative gain above {}, so there is nothing to repair.",
                           formatNumber(trial.repair.threshold));
    return fmt::format("If accepted: {} {}", repairWords(trial.repair), relabellingWords(trial));
}

present::Table repairShiftTable(const RepairTrial& trial, const Controller& controller) {
    using present::withTip;
    present::Table table{{"MV", withTip("Shift", "The share of time that goes to other constraints."),
                          withTip("From", "The constraint that loses most."),
                          withTip("To", "The constraint that gains most.")}};
    for (int mv = 0; mv < count(controller.mvs); ++mv)
        if (const double shift = repairShift(trial, mv); shift > 0)
            table.rows.push_back({controller.mvs[mv].name, present::shareCell(shift),
                                  biggestMover(trial, mv, -1, controller), biggestMover(trial, mv, 1, controller)});
    std::ranges::stable_sort(table.rows, std::greater(), [](const present::Row& row) { return row[1].percent; });
    return table;
}

} // namespace shadowpair
