// How well a model fits a record, on some of its intervals.

#include "core/history/binding/digits.h"
#include "core/history/reconciliation.h"
#include "core/history/reconciliation/estimator.h"
#include "core/history/reconciliation/options.h"
#include "core/history/record/active_set_finder.h"
#include "core/pairing/pairing.h"

namespace shadowpair {

using namespace history;

namespace {

/// Calls `visit(reader, tool, solver, place)` for each interval that can be analysed. Each thread has its own tool.
template <typename MakeTool, typename Visit>
void forEachAnalysable(const Scenario& scenario, std::span<const int> intervals, Progress& progress, MakeTool makeTool,
                       Visit visit) {
    constexpr int intervalsInTask = 32;
    struct Tools {
        IntervalReader reader;
        decltype(makeTool()) tool;
        Solver solver;
    };
    std::vector<std::unique_ptr<Tools>> workers(progress.threads());
    runInParallel((count(intervals) + intervalsInTask - 1) / intervalsInTask, progress, [&](int worker, int task) {
        if (!workers[worker])
            workers[worker].reset(new Tools{IntervalReader(scenario), makeTool(), {}});
        auto& [reader, tool, solver] = *workers[worker];
        for (int place = task * intervalsInTask; place < std::min((task + 1) * intervalsInTask, count(intervals));
             ++place) {
            reader.seek(intervals[place]);
            if (!reader.controllerOff() && reader.obstacle() == nullptr)
                visit(reader, tool, solver, place);
        }
    });
}

} // namespace

std::vector<int> spreadOver(Period period, int most) {
    std::vector<int> intervals(std::clamp(period.length(), 0, most));
    for (int i = 0; i < count(intervals); ++i)
        intervals[i] =
            period.first + static_cast<int>((2 * std::int64_t{i} + 1) * period.length() / (2 * std::ssize(intervals)));
    return intervals;
}

std::vector<int> intervalsForFit(const Scenario& scenario) {
    return spreadOver(scenario.history->whole(), options.mostFitIntervals);
}

std::vector<IntervalFit> measureFit(const Scenario& scenario, std::span<const int> intervals, Progress& progress) {
    const RecordSample sample = sampleRecord(scenario, intervals, progress);
    std::vector<IntervalFit> fits(intervals.size());
    forEachAnalysable(
        scenario, intervals, progress, [&] { return ActiveSetEstimator(scenario); },
        [&](IntervalReader& reader, ActiveSetEstimator& estimator, Solver& solver, int row) {
            const Estimate estimate =
                estimator.estimate(reader.controller(), reader.record(), reader.takeChange(), solver);
            fits[row] = {true, estimate.contradictions, true, estimate.worst};
            double largest = options.tolerance;
            for (int column = count(scenario.model.mvs); column < count(sample.variables); ++column)
                if (const double size = std::abs(sample.residual(row, column)) / sample.noise(row, column);
                    size > largest) {
                    largest = size;
                    fits[row].residualsVanish = false;
                    fits[row].worst = sample.variables[column];
                }
        });
    return fits;
}

Scenario supposing(Scenario reconciled, std::span<const InferredSetting> inferred) {
    auto found = std::make_shared<Reconciliation>(*reconciled.reconciliation);
    found->applied.clear();
    for (const InferredSetting& one : inferred)
        found->applied.insert(found->applied.end(), one.settings.begin(), one.settings.end());
    reconciled.reconciliation = std::move(found);
    return reconciled;
}

bool isSelfConsistent(const Controller& model, const std::shared_ptr<const History>& history, Progress& progress) {
    constexpr double mostUnsound = 0.01; // A target may pass within a tolerance of a limit by chance.
    const std::vector<int> intervals =
        spreadOver(history->whole(), std::clamp(1'000'000 / (count(model.gains.cells()) + 1), 100, 500));
    enum Verdict : std::uint8_t { NotAnalysed, Sound, Crowded, Unsound };
    std::vector<Verdict> verdicts(intervals.size(), NotAnalysed);
    const Scenario recorded{model, history, {}, Source::Recorded};
    const auto makeFinder = [&] { return activeSetFinderFor(recorded); };
    forEachAnalysable(
        recorded, intervals, progress, makeFinder, [&](auto& reader, auto& finder, Solver& solver, int place) {
            const Solution& solution = finder->find(reader, reader.takeChange(), solver).solution;
            const bool sound =
                solution.inverse && !givesUpNeedlessly(reader.controller(), solution.active, *solution.inverse);
            verdicts[place] = sound ? (solution.active.primalDegenerate ? Crowded : Sound) : Unsound;
        });
    const auto shareOf = [&](Verdict verdict) {
        const auto analysed = std::ssize(verdicts) - std::ranges::count(verdicts, NotAnalysed);
        return static_cast<double>(std::ranges::count(verdicts, verdict)) /
               static_cast<double>(std::max<std::ptrdiff_t>(analysed, 1));
    };
    // Too many tight limits may be the plant's own, unless rounding has put targets on limits that they only came near.
    return shareOf(Unsound) <= mostUnsound && (shareOf(Crowded) <= mostUnsound || !isCoarselyRounded(*history));
}

} // namespace shadowpair
