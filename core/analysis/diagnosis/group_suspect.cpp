#include "core/analysis/diagnosis/group_suspect.h"

#include "core/history/schedule.h"

#include <fmt/format.h>

namespace shadowpair::analysis {

Suspect groupSuspect(const Scenario& scenario, const Trials& trials, std::span<const InferredConstraint> constraints) {
    constexpr int mostDrawn = 5;
    const Controller& model = scenario.model;
    const RecordSample& sample = trials.sample();
    Suspect suspect{SuspectKind::SwitchedOff, constraints.front().variable, constraints.front().periods.front()};
    suspect.evidence = {true, {}, "Target, % of its range in the record"};
    std::vector<std::string> mvs;
    for (const InferredConstraint& constraint : constraints) {
        suspect.settings.push_back(
            {{Field::InService, constraint.variable}, false, spanOf(suspect.period, *scenario.history)});
        if (constraint.variable.kind != Kind::Mv)
            continue;
        mvs.push_back(model.variable(constraint.variable).name);
        if (count(mvs) > mostDrawn)
            continue;
        Evidence::Curve curve =
            curveOverTime(sample, sample.targets, constraint.variable, mvs.back(), Evidence::Style::Line);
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
                    counted(count(constraints) - count(mvs), "CV"));
    suspect.after = trials.fit(amended(scenario, suspect.settings));
    return suspect;
}

} // namespace shadowpair::analysis
