#include "core/history/reconciliation.h"

#include "core/history/reconciliation/options.h"
#include "core/history/reconciliation/precisions.h"
#include "core/history/reconciliation/proposals.h"
#include "core/history/reconciliation/statistics.h"

namespace shadowpair {

using namespace history;

namespace {

/// An LP's optimum rests on as many constraints as there are MVs in service. One that no file has still shows, as a
/// target that stands still or as a move of one size. A quadratic objective's optimum may lie anywhere.
bool lacksVertices(const RecordSample& sample, const std::function<bool(int row, int column)>& isHeld) {
    const int mvCount = sample.mvCount();
    int vertices = 0;
    int others = 0;
    for (int row = 0; row < sample.size(); ++row) {
        int mvs = 0;
        int constraints = 0;
        for (int column = 0; column < count(sample.variables); ++column)
            if (!std::isnan(sample.targets(row, column))) {
                mvs += column < mvCount ? 1 : 0;
                constraints += sample.isAtLimit(row, column) || isHeld(row, column) ? 1 : 0;
            }
        if (mvs > 0)
            ++(constraints >= mvs ? vertices : others);
    }
    return others > vertices;
}

/// Here a target is held if it, or its move, is the same in a neighbouring row, as under any constraint.
bool plainlyLacksVertices(const Scenario& onFile, Progress& progress) {
    const RecordSample sample = sampleRecord(onFile, intervalsForFit(onFile), progress);
    return lacksVertices(sample, [&](int row, int column) {
        const double near = sample.nearLimit[column];
        const double move = std::abs(sample.moves(row, column));
        return std::ranges::any_of(std::array{row - 1, row + 1}, [&](int other) {
            return other >= 0 && other < sample.size() &&
                   (std::abs(sample.targets(row, column) - sample.targets(other, column)) <= near ||
                    (move > 2 * near && std::abs(move - std::abs(sample.moves(other, column))) <= near));
        });
    });
}

/// A slow drift is also the same in neighbouring rows. So where no settings make most of the record optimal, a target
/// must lie flat for much longer than it usually does, or make its largest move.
bool stillLacksVertices(const Scenario& mended, Progress& progress) {
    const std::vector<int> intervals = intervalsForFit(mended);
    const std::vector<IntervalFit> fits = measureFit(mended, intervals, progress);
    const auto isOptimal = [](const IntervalFit& fit) { return fit.analysed && fit.contradictions == 0; };
    if (2 * std::ranges::count_if(fits, isOptimal) >= std::ranges::count_if(fits, &IntervalFit::analysed))
        return false;
    const std::vector<std::vector<FlatRun>> runs = findFlatRuns(mended, progress);
    const RecordSample sample = sampleRecord(mended, intervals, progress);
    std::vector<double> largestMoves(sample.variables.size());
    for (int column = 0; column < count(largestMoves); ++column)
        largestMoves[column] = quantileOver(sample.size(), options.scaleQuantile,
                                            [&](int row) { return std::abs(sample.moves(row, column)); });
    return lacksVertices(sample, [&](int row, int column) {
        const double near = sample.nearLimit[column];
        const double move = std::abs(sample.moves(row, column));
        return (move > 2 * near && std::abs(move - largestMoves[column]) <= near) ||
               std::ranges::any_of(runs[column],
                                   [&](const FlatRun& run) { return run.period.contains(intervals[row]); });
    });
}

} // namespace

Scenario chooseScenario(Controller model, std::shared_ptr<const History> history, SettingChanges changes,
                        std::optional<Source> wanted, Progress& progress) {
    const Sources sources = sourcesOf(*history, model);
    const bool whatIf = !changes.empty();
    Scenario scenario{std::move(model), std::move(history), std::move(changes), chooseSource(sources, wanted, whatIf)};
    if (wanted ? wanted != Source::Reconciled : !sources.reconciled)
        return scenario;
    progress.begin("Reconciling");
    const auto found = std::make_shared<Reconciliation>(findPrecisions(scenario.model, scenario.history, progress));
    const Scenario onFile{scenario.model, scenario.history, {}, Source::Reconciled, found};
    const RowFindings rows = testRows(onFile, progress);
    // A wrong gain leaves every recorded vertex sound, yet spoils the costs.
    if (!wanted && rows.corrections.empty() && isSelfConsistent(scenario.model, scenario.history, progress))
        return scenario;
    found->untestedCvs = rows.untestedCvs;
    const bool unsound = !isSelfConsistent(scenario.model, scenario.history, progress);
    found->lacksVertices = unsound && plainlyLacksVertices(onFile, progress);
    if (!found->lacksVertices) {
        found->inferred = inferSettings(onFile, rows, progress);
        found->lacksVertices = unsound && stillLacksVertices(supposing(onFile, found->inferred), progress);
    }
    if (found->lacksVertices)
        found->inferred = rows.corrections;
    for (const InferredSetting& one : found->inferred)
        if (one.kind != SuspectKind::Cost)
            found->applied.insert(found->applied.end(), one.settings.begin(), one.settings.end());
    scenario.source = whatIf ? Source::Replay : Source::Reconciled;
    scenario.reconciliation = found;
    return scenario;
}

} // namespace shadowpair
