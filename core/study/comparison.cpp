#include "core/study/comparison.h"

#include "core/study/evaluation.h"

namespace shadowpair {
namespace {

/// Two analyses of the same intervals.
struct AnalysisPair {
    const Analysis& without;
    const Analysis& with;

    double changeAt(int interval) const {
        const auto costOf = [&](const Analysis& analysis) {
            return (analysis.spending.empty() ? analysis.objectives
                                              : analysis.spending)[interval - analysis.period.first];
        };
        return objectiveDifference(costOf(without), costOf(with));
    }

    /// Counts the intervals with a give-up in one of the two, among those that both answer.
    int relaxedIn(const Analysis& analysis, Period period) const {
        int intervals = 0;
        for (const Analysis::Run& run : analysis.runsIn(period))
            if (const Period part = overlap(run.period, period); analysis.outcomes[run.outcome].relaxed())
                for (int interval = part.first; interval < part.end; ++interval)
                    intervals += std::isnan(changeAt(interval)) ? 0 : 1;
        return intervals;
    }
};

double costOfTargets(const Snapshot& snapshot, Valuation valuation) {
    if (valuation == Valuation::LpCosts)
        return snapshot.explanation.objective;
    std::vector<double> moves = snapshot.explanation.moves;
    for (int mv = 0; mv < count(moves); ++mv)
        if (const Mv& own = snapshot.controller.mvs[mv]; own.site.transform && moves[mv] != 0)
            moves[mv] = own.site.transform.linear(own.value + moves[mv]) - own.site.transform.linear(own.value);
    return spendingAfter(snapshot.controller, moves);
}

double changeBetween(const Snapshot& without, const Snapshot& with, Valuation valuation) {
    return without.answered() && with.answered()
               ? objectiveDifference(costOfTargets(without, valuation), costOfTargets(with, valuation))
               : unknown;
}

Snapshot settled(Snapshot snapshot, Solver& solver) {
    if (snapshot.answered() && hasStepLimits(snapshot.controller)) {
        snapshot.controller = withStepsLifted(std::move(snapshot.controller));
        snapshot.explanation = explain(snapshot.controller, solver);
    }
    return snapshot;
}

ObjectiveChange unlessCostsDiffer(const ObjectiveChange& change, bool costsDiffer) {
    return costsDiffer ? ObjectiveChange{.unbounded = change.unbounded, .costsDiffer = true} : change;
}

} // namespace

CasePair pairCase(const Scenario& actual, const Case& whatIf) {
    const auto isCost = [](const SettingChange& change) { return fieldEffect(change.key.field) == FieldEffect::Cost; };
    const auto isPrice = [](const SettingChange& change) { return change.key.field == Field::Price; };
    CasePair pair{replayOf(actual)};
    pair.with = withCase(pair.without, whatIf);
    for (const SettingChanges* changes : {&whatIf.amendments, &whatIf.changes}) {
        std::ranges::copy_if(*changes, std::back_inserter(pair.without.changes), isPrice);
        pair.costsDiffer |= valuationOf(pair.with) == Valuation::LpCosts && std::ranges::any_of(*changes, isCost);
    }
    return pair;
}

IntervalComparison compareAt(const CasePair& pair, int interval, Solver& solver) {
    IntervalComparison both{takeSnapshot(pair.without, interval, solver), takeSnapshot(pair.with, interval, solver)};
    ObjectiveChange change{.valuation = valuationOf(pair.with)};
    change.settled = change.stepped = changeBetween(both.without, both.with, change.valuation);
    if (hasStepLimits(both.without.controller) || hasStepLimits(both.with.controller)) {
        const auto& [without, with] = both.lifted.emplace(settled(both.without, solver), settled(both.with, solver));
        change.settled = changeBetween(without, with, change.valuation);
        change.unbounded =
            both.without.answered() && both.with.answered() &&
            (without.explanation.status == SolveStatus::Unbounded || with.explanation.status == SolveStatus::Unbounded);
    }
    both.change = unlessCostsDiffer(change, pair.costsDiffer);
    return both;
}

PeriodChange PeriodComparison::changeOver(Period part) const {
    const AnalysisPair stepped{steppedWithout->analysis, steppedWith->analysis};
    const AnalysisPair shown{without->analysis, with->analysis};
    PeriodChange total;
    double steppedSum = 0;
    double settledSum = 0;
    for (int interval = part.first; interval < part.end; ++interval) {
        const ObjectiveChange change{stepped.changeAt(interval), settles ? shown.changeAt(interval) : unknown};
        if (std::isnan(change.stepped))
            continue;
        ++total.compared;
        total.unbounded += std::isnan(change.settled) ? 1 : 0;
        steppedSum += change.stepped;
        settledSum += change.best();
    }
    if (total.compared == 0)
        return total;
    const bool settled = total.unbounded < total.compared;
    total.mean = unlessCostsDiffer(
        {steppedSum / total.compared, settled ? settledSum / total.compared : unknown, !settled}, costsDiffer);
    total.mean.valuation = valuationOf(with->scenario);
    const AnalysisPair counted = settled ? shown : stepped;
    total.relaxedWithout = counted.relaxedIn(counted.without, part);
    total.relaxedWith = counted.relaxedIn(counted.with, part);
    return total;
}

PeriodComparison compareOver(const CasePair& pair, Period period, Progress& progress,
                             std::vector<std::shared_ptr<const Run>> known) {
    const auto runOf = [&](const Scenario& scenario, bool amended) {
        const auto found = std::ranges::find_if(known, [&](const std::shared_ptr<const Run>& run) {
            return run && !amended && run->scenario.changes == scenario.changes;
        });
        return found != known.end() ? *found : known.emplace_back(makeRun(scenario, period, progress));
    };
    const bool amended = pair.with.model != pair.without.model;
    PeriodComparison both{.costsDiffer = pair.costsDiffer};
    both.without = both.steppedWithout = runOf(pair.without, false);
    const bool stepped = hasStepLimits(pair.without) || hasStepLimits(pair.with);
    auto without = stepped ? runOf(withStepsLifted(pair.without), false) : nullptr;
    both.with = both.steppedWith = runOf(pair.with, amended);
    if (!stepped)
        return both;
    auto with = runOf(withStepsLifted(pair.with), amended);
    both.settles = without->whole.analysed > 0 && with->whole.analysed > 0;
    if (both.settles) {
        both.without = std::move(without);
        both.with = std::move(with);
    }
    return both;
}

} // namespace shadowpair
