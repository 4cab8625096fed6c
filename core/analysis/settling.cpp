#include "core/analysis/settling.h"

#include "core/optimizer/tolerances.h"

#include <fmt/format.h>

namespace shadowpair {
namespace {

/// Figures closer than this share of the larger would lead no one to another conclusion.
constexpr double noticeableGap = 0.005;

double objectiveChange(double without, double with) {
    return std::isnan(with - without) ? unknown : unlessCancelled(with - without, std::abs(with) + std::abs(without));
}

double objectiveChange(const Snapshot& without, const Snapshot& with) {
    return without.answered() && with.answered()
               ? objectiveChange(without.explanation.objective, with.explanation.objective)
               : unknown;
}

double objectiveChange(AnalysisPair runs, int interval) {
    return objectiveChange(runs.without.objectives[interval - runs.without.period.first],
                           runs.with.objectives[interval - runs.with.period.first]);
}

bool isStepLimited(const Controller& controller, VariableRef ref) {
    return (ref.kind == Kind::Mv ? controller.mvs[ref.index].maxStep : controller.cvs[ref.index].maxStep) < infinity;
}

bool isStepLimited(const Scenario& scenario, VariableRef ref) {
    return isStepLimited(scenario.model, ref) || setsThroughout(scenario.changes, {Field::MaxStep, ref}) ||
           (scenario.history && scenario.history->find({Field::MaxStep, ref}) != nullptr);
}

/// Of the intervals that both runs answer.
int relaxedIntervals(const Analysis& analysis, Period period, AnalysisPair runs) {
    int intervals = 0;
    for (const Analysis::Run& run : analysis.runsIn(period))
        if (const Period part = overlap(run.period, period); analysis.outcomes[run.outcome].relaxed())
            for (int interval = part.first; interval < part.end; ++interval)
                intervals += std::isnan(objectiveChange(runs, interval)) ? 0 : 1;
    return intervals;
}

} // namespace

bool hasStepLimits(const Controller& controller) {
    return std::ranges::any_of(controller.mvsAndCvs(), [&](VariableRef ref) { return isStepLimited(controller, ref); });
}

bool hasStepLimits(const Scenario& scenario) {
    return std::ranges::any_of(scenario.model.mvsAndCvs(),
                               [&](VariableRef ref) { return isStepLimited(scenario, ref); });
}

Controller withStepsLifted(Controller controller) {
    for (Mv& mv : controller.mvs)
        mv.maxStep = infinity;
    for (Cv& cv : controller.cvs)
        cv.maxStep = infinity;
    return controller;
}

Scenario withStepsLifted(Scenario scenario) {
    // The model keeps its steps, since a record is read and reconciled by those that ran.
    for (const VariableRef ref : scenario.model.mvsAndCvs())
        if (isStepLimited(scenario, ref))
            scenario.changes.push_back({{Field::MaxStep, ref}});
    return scenario;
}

bool changesPrices(const Case& whatIf) {
    const auto isCost = [](const SettingChange& change) { return fieldEffect(change.key.field) == FieldEffect::Cost; };
    return std::ranges::any_of(whatIf.changes, isCost) || std::ranges::any_of(whatIf.amendments, isCost);
}

bool ObjectiveChange::differs() const {
    return std::abs(settled - stepped) > noticeableGap * std::max(std::abs(settled), std::abs(stepped));
}

IntervalChange changeAt(const Scenario& without, const Scenario& with, int interval) {
    Solver solver;
    IntervalChange worth{{}, takeSnapshot(without, interval, solver), takeSnapshot(with, interval, solver)};
    worth.change.stepped = objectiveChange(worth.without, worth.with);
    for (Snapshot* snapshot : {&worth.without, &worth.with})
        if (snapshot->answered() && hasStepLimits(snapshot->controller)) {
            snapshot->controller = withStepsLifted(std::move(snapshot->controller));
            snapshot->explanation = explain(snapshot->controller, solver);
            worth.change.unbounded |= snapshot->explanation.status == SolveStatus::Unbounded;
        }
    worth.change.settled = objectiveChange(worth.without, worth.with);
    return worth;
}

PeriodChange changeOver(Period period, AnalysisPair stepped, AnalysisPair settled) {
    PeriodChange worth;
    double steppedSum = 0;
    double settledSum = 0;
    for (int interval = period.first; interval < period.end; ++interval) {
        const ObjectiveChange change{objectiveChange(stepped, interval), objectiveChange(settled, interval)};
        if (std::isnan(change.stepped))
            continue;
        ++worth.compared;
        worth.unbounded += std::isnan(change.settled) ? 1 : 0;
        steppedSum += change.stepped;
        settledSum += change.best();
    }
    if (worth.compared == 0)
        return worth;
    const bool settles = worth.unbounded < worth.compared;
    worth.mean = {steppedSum / worth.compared, settles ? settledSum / worth.compared : unknown, !settles};
    const AnalysisPair counted = settles ? settled : stepped;
    worth.relaxedWithout = relaxedIntervals(counted.without, period, counted);
    worth.relaxedWith = relaxedIntervals(counted.with, period, counted);
    return worth;
}

PeriodChange changeOver(const Scenario& without, const Scenario& with, AnalysisPair stepped, Progress& progress) {
    const Period period = stepped.with.period;
    if (!hasStepLimits(without) && !hasStepLimits(with))
        return changeOver(period, stepped, stepped);
    return changeOver(
        period, stepped,
        {analyse(withStepsLifted(without), period, progress), analyse(withStepsLifted(with), period, progress)});
}

} // namespace shadowpair
