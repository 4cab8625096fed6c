#include "core/study/cases.h"

#include "core/analysis/cost_basis.h"
#include "core/controller/revisions.h"
#include "core/history/reconciliation.h"
#include "core/history/schedule.h"

namespace shadowpair {
namespace {

/// The mean targets are those of at most this many intervals, spread evenly over the period.
constexpr int mostIntervalsForTargets = 2000;

std::vector<NamedCase> withBaseFirst(std::span<const NamedCase> cases) {
    std::vector<NamedCase> all{{"Base"}};
    all.insert(all.end(), cases.begin(), cases.end());
    return all;
}

std::optional<bool> intentFollowsIn(const Snapshot& snapshot) {
    const IntentCheck check = checkIntent(snapshot.controller, snapshot.explanation.pairing.labels);
    return check.obstacle ? std::nullopt : std::optional(check.follows());
}

void summariseInterval(const IntervalComparison& both, CaseSummary& summary) {
    const Snapshot& now = both.settledWith().answered() ? both.settledWith() : both.with;
    summary.problem = now.whyUnanswered();
    if (!now.answered())
        return;
    const Explanation& answer = now.explanation;
    for (int mv = 0; mv < count(answer.mvTargets); ++mv) {
        const Label label = answer.pairing.labels[mv];
        summary.mvs.push_back({label, 100, answer.mvTargets[mv], intentOf(label, mv, now.controller)});
    }
    for (const GiveUp& lost : answer.givenUp)
        summary.givenUp.push_back({lost.label(), 100, lost.amount});
    const auto mvsWith = [&](Intent intent) {
        return static_cast<double>(std::ranges::count(summary.mvs, intent, &CaseSummary::MvSummary::intent));
    };
    if (const double withIntent = mvsWith(Intent::Ideal) + mvsWith(Intent::NotIdeal); withIntent > 0)
        summary.onIntent = 100 * mvsWith(Intent::Ideal) / withIntent;
    summary.intentFollows = intentFollowsIn(now);
    summary.change = both.change;
}

/// Sets the mean targets, and returns the last interval that they were taken from.
std::optional<int> addMeanTargets(const Run& run, CaseSummary& summary, const Progress& progress) {
    IntervalReader reader(run.scenario);
    Solver solver;
    std::vector<std::pair<double, int>> sums(summary.mvs.size());
    std::optional<int> last;
    for (const int interval : spreadOver(run.analysis.period, mostIntervalsForTargets)) {
        progress.check();
        if (!run.analysis.outcomeAt(interval).analysed())
            continue;
        reader.seek(interval);
        const Solution& solution = solver.solve(reader.controller(), reader.takeChange());
        const Targets targets = hasOptimum(solution.status) ? targetsOf(reader.controller(), solution) : Targets();
        for (int mv = 0; mv < count(targets.mvs); ++mv)
            if (std::isfinite(targets.mvs[mv]))
                sums[mv] = {sums[mv].first + targets.mvs[mv], sums[mv].second + 1};
        last = interval;
    }
    for (int mv = 0; mv < count(sums); ++mv)
        summary.mvs[mv].target = sums[mv].second > 0 ? sums[mv].first / sums[mv].second : unknown;
    return last;
}

/// The intent is that of each revision in turn, unless the case has its own.
double percentOnIntent(const Run& run) {
    const Scenario& scenario = run.scenario;
    const std::vector<Period> periods = periodsOfRevisions(*scenario.history, scenario.model);
    double onIntent = 0;
    double withIntent = 0;
    for (int revision = 0; revision < count(periods); ++revision) {
        const Period part = overlap(periods[revision], run.analysis.period);
        if (part.length() <= 0)
            continue;
        Controller model = revisionOf(scenario.model, revision);
        for (const SettingChange& change : scenario.changes)
            if (change.key.field == Field::Ideal)
                applyChange(model, change);
        const Tally counts = part == run.analysis.period ? run.whole : tally(run.analysis, part, model);
        for (int mv = 0; mv < count(model.mvs); ++mv)
            if (const auto intervals = sharesOf(counts, mv, model).onIntent; intervals && !model.mvs[mv].site.absent) {
                onIntent += *intervals;
                withIntent += counts.analysed;
            }
    }
    return withIntent > 0 ? 100 * onIntent / withIntent : unknown;
}

void summarisePeriod(const PeriodComparison& both, CaseSummary& summary, const Progress& progress) {
    const Run& run = *both.with;
    const Tally& counts = run.whole;
    const Period period = run.analysis.period;
    Solver solver;
    if (counts.analysed == 0) {
        summary.problem =
            "No interval can be analysed. " + takeSnapshot(run.scenario, period.end - 1, solver).whyUnanswered();
        return;
    }
    for (const std::vector<LabelCount>& labels : counts.mvs)
        summary.mvs.push_back({labels.front().label, counts.percent(labels.front().count)});
    for (const Label limit : counts.givenUp())
        summary.givenUp.push_back({limit, counts.percent(counts.timesGivenUp(limit))});
    const Snapshot last =
        takeSnapshot(run.scenario, addMeanTargets(run, summary, progress).value_or(period.end - 1), solver);
    for (int mv = 0; mv < count(summary.mvs); ++mv)
        summary.mvs[mv].intent = intentOf(summary.mvs[mv].label, mv, last.controller);
    summary.onIntent = percentOnIntent(run);
    summary.intentFollows = last.answered() ? intentFollowsIn(last) : std::nullopt;
    const PeriodChange change = both.changeOver(period);
    summary.change = change.mean;
    summary.hours = hoursOf(*run.scenario.history, {0, 1}) * change.compared;
}

/// A case that can't be set up says so in its own column, and spoils no other.
template <typename Summarise>
std::vector<CaseSummary> summariseEach(const Scenario& actual, std::span<const NamedCase> cases, Progress& progress,
                                       Summarise summarise) {
    const Scenario replay = replayOf(actual);
    std::vector<CaseSummary> summaries;
    for (const auto& [name, settings] : withBaseFirst(cases)) {
        progress.check();
        CaseSummary& summary = summaries.emplace_back(CaseSummary{name});
        try {
            summarise(pairCase(replay, settings), summary);
        } catch (const InputError& error) {
            summary = {name, error.what()};
        }
    }
    return summaries;
}

} // namespace

std::vector<CaseSummary> compareCasesAt(const Scenario& actual, std::span<const NamedCase> cases, int interval,
                                        Progress& progress,
                                        const std::function<void(const IntervalComparison&)>& visit) {
    Solver solver;
    return summariseEach(actual, cases, progress, [&](const CasePair& pair, CaseSummary& summary) {
        const IntervalComparison both = compareAt(pair, interval, solver);
        summariseInterval(both, summary);
        if (visit)
            visit(both);
    });
}

std::vector<CaseSummary> compareCasesOver(const Scenario& actual, std::span<const NamedCase> cases, Period period,
                                          Progress& progress,
                                          const std::function<void(const PeriodComparison&)>& visit) {
    std::vector<std::shared_ptr<const Run>> base;
    return summariseEach(actual, cases, progress, [&](const CasePair& pair, CaseSummary& summary) {
        const PeriodComparison both = compareOver(pair, period, progress, base);
        if (base.empty())
            base = {both.steppedWithout, both.without};
        summarisePeriod(both, summary, progress);
        if (visit)
            visit(both);
    });
}

} // namespace shadowpair
