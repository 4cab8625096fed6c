// How well a model fits a record, on some of its intervals.

#include "core/history/binding/digits.h"
#include "core/history/reconciliation.h"
#include "core/history/reconciliation/reconciler.h"
#include "core/history/record/active_set_finder.h"
#include "core/pairing/pairing.h"

namespace shadowpair {

using namespace history;

namespace {

/// Calls `visit(tools, place)` for each interval that can be analysed.
template <typename Visit>
void forEachAnalysable(const Scenario& scenario, std::span<const int> intervals, Progress& progress, Visit visit) {
    constexpr int intervalsInTask = 32;
    struct Tools {
        explicit Tools(const Scenario& read) : reader(read), finder(activeSetFinderFor(read)) {}
        IntervalReader reader;
        std::unique_ptr<ActiveSetFinder> finder;
        Solver solver;
    };
    std::vector<std::unique_ptr<Tools>> workers(progress.threads());
    runInParallel((count(intervals) + intervalsInTask - 1) / intervalsInTask, progress, [&](int worker, int task) {
        if (!workers[worker])
            workers[worker] = std::make_unique<Tools>(scenario);
        Tools& tools = *workers[worker];
        for (int place = task * intervalsInTask; place < std::min((task + 1) * intervalsInTask, count(intervals));
             ++place) {
            tools.reader.seek(intervals[place]);
            if (!tools.reader.controllerOff() && tools.reader.obstacle() == nullptr)
                visit(tools, place);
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

std::vector<IntervalFit> measureFit(const Scenario& scenario, std::span<const int> intervals, Progress& progress) {
    std::vector<IntervalFit> fits(intervals.size());
    forEachAnalysable(scenario, intervals, progress, [&](auto& tools, int place) {
        const Controller& controller = tools.reader.controller();
        const Reconciler& reconciler = tools.reader.reconciler();
        const Solution& solution = tools.solver.solve(controller, tools.reader.takeChange());
        const int contradictions = hasOptimum(solution.status) ? reconciler.misfit(controller, solution).contradictions
                                                               : count(controller.mvs);
        fits[place] = {true, contradictions, reconciler.lacksLimits(controller),
                       reconciler.residualsVanish(controller)};
    });
    return fits;
}

bool isSelfConsistent(const Controller& model, const std::shared_ptr<const History>& history, Progress& progress) {
    constexpr double mostUnsound = 0.01; // a target may pass within a tolerance of a limit by chance
    const std::vector<int> intervals =
        spreadOver(history->whole(), std::clamp(1'000'000 / (count(model.gains.cells()) + 1), 100, 500));
    enum Verdict : std::uint8_t { NotAnalysed, Sound, Crowded, Unsound };
    std::vector<Verdict> verdicts(intervals.size(), NotAnalysed);
    const Scenario recorded{model, history, {}, Source::Recorded};
    forEachAnalysable(recorded, intervals, progress, [&](auto& tools, int place) {
        const Solution& solution = tools.finder->find(tools.reader, tools.reader.takeChange(), tools.solver).solution;
        const bool sound =
            solution.inverse && !givesUpNeedlessly(tools.reader.controller(), solution.active, *solution.inverse);
        verdicts[place] = sound ? (solution.active.surplus ? Crowded : Sound) : Unsound;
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
