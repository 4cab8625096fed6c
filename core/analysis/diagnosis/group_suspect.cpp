#include "core/analysis/diagnosis/group_suspect.h"

#include "core/history/spells.h"

#include <fmt/format.h>

namespace shadowpair::analysis {

Suspect groupSuspect(const Scenario& scenario, const Trials& trials, std::span<const InferredConstraint> holds) {
    constexpr int mostDrawn = 5;
    const Controller& model = scenario.model;
    const RecordSample& sample = trials.sample();
    Suspect suspect{SuspectKind::SwitchedOff, holds.front().variable, holds.front().periods.front()};
    suspect.evidence = {true, {}, "Target, % of its range in the record"};
    std::vector<std::string> mvs;
    for (const InferredConstraint& hold : holds) {
        suspect.settings.push_back(
            spellOver(suspect.period, *scenario.history, settingName(model, hold.variable, Field::InService), "0"));
        if (hold.variable.kind != Kind::Mv)
            continue;
        mvs.push_back(model.variable(hold.variable).name);
        if (count(mvs) > mostDrawn)
            continue;
        Evidence::Curve curve = curveOverTime(sample, sample.targets, hold.variable, mvs.back(), Evidence::Style::Line);
        double least = infinity;
        double most = -infinity;
        for (const double target : curve.y) {
            least = std::fmin(least, target);
            most = std::fmax(most, target);
        }
        for (double& target : curve.y)
            target = most > least ? 100 * (target - least) / (most - least) : 50;
        suspect.evidence.curves.push_back(std::move(curve));
    }
    suspect.title = fmt::format("{}: switched off", listed(mvs, 2));
    suspect.text =
        fmt::format("{} stand still together{}: {}. No limit holds the {} that they mostly move. A subcontroller was "
                    "switched off. If the "
                    "historian has its switch, give these variables that subcontroller, and map the tag to NAME.on.",
                    counted(count(mvs), "MV"), whenWords(suspect.period, *scenario.history), listed(mvs),
                    counted(count(holds) - count(mvs), "CV"));
    suspect.after = trials.fit(amended(scenario, suspect.settings));
    return suspect;
}

} // namespace shadowpair::analysis
