#include "core/analysis/diagnosis/suspects.h"

#include "core/history/schedule.h"

namespace shadowpair::analysis {

Suspect groupSuspect(const Scenario& scenario, const Trials& trials, std::span<const InferredConstraint> constraints) {
    constexpr int mostDrawn = 5;
    const RecordSample& sample = trials.sample();
    Suspect suspect{SuspectKind::SwitchedOff, constraints.front().variable, constraints.front().periods.front()};
    for (const InferredConstraint& constraint : constraints) {
        suspect.settings.push_back(
            {{Field::InService, constraint.variable}, false, spanOf(suspect.period, *scenario.history)});
        suspect.figures.group.push_back(constraint.variable);
        if (constraint.variable.kind != Kind::Mv || count(suspect.evidence) == mostDrawn)
            continue;
        EvidenceCurve curve =
            curveOverTime(sample, sample.targets, constraint.variable, EvidenceCurve::Meaning::MemberTarget);
        curve.mv = constraint.variable.index;
        double least = infinity;
        double most = -infinity;
        for (const double target : curve.y) {
            least = std::fmin(least, target);
            most = std::fmax(most, target);
        }
        for (double& target : curve.y)
            target = most > least ? 100 * (target - least) / (most - least) : 50;
        suspect.evidence.push_back(std::move(curve));
    }
    suspect.after = trials.fit(amended(scenario, suspect.settings));
    return suspect;
}

} // namespace shadowpair::analysis
