#include "core/history/reconciliation.h"

#include "core/history/reconciliation/precisions.h"
#include "core/history/reconciliation/proposals.h"

namespace shadowpair {

using namespace history;

namespace {

/// An LP's optimum rests on as many constraints as there are MVs in service. One that no file has still shows, as a
/// target that stands still or as a move of one size. A quadratic objective's optimum may lie anywhere.
bool lacksVertices(const RecordSample& sample) {
    const auto rests = [&](int row, int column) {
        const double near = sample.nearLimit[column];
        const auto repeatsIn = [&](int other) {
            const double move = std::abs(sample.moves(row, column));
            return other >= 0 && other < sample.size() &&
                   (std::abs(sample.targets(row, column) - sample.targets(other, column)) <= near ||
                    (move > 2 * near && std::abs(move - std::abs(sample.moves(other, column))) <= near));
        };
        return sample.isAtLimit(row, column) || repeatsIn(row - 1) || repeatsIn(row + 1);
    };
    const int mvCount = sample.mvCount();
    int vertices = 0;
    int others = 0;
    for (int row = 0; row < sample.size(); ++row) {
        int mvs = 0;
        int constraints = 0;
        for (int column = 0; column < count(sample.variables); ++column)
            if (!std::isnan(sample.targets(row, column))) {
                mvs += column < mvCount ? 1 : 0;
                constraints += rests(row, column) ? 1 : 0;
            }
        if (mvs > 0)
            ++(constraints >= mvs ? vertices : others);
    }
    return others > vertices;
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
    found->lacksVertices = !isSelfConsistent(scenario.model, scenario.history, progress) &&
                           lacksVertices(sampleRecord(onFile, intervalsForFit(onFile), progress));
    found->inferred = found->lacksVertices ? rows.corrections : inferSettings(onFile, rows, progress);
    for (const InferredSetting& one : found->inferred)
        if (one.kind != SuspectKind::Cost)
            found->applied.insert(found->applied.end(), one.settings.begin(), one.settings.end());
    scenario.source = whatIf ? Source::Replay : Source::Reconciled;
    scenario.reconciliation = found;
    return scenario;
}

} // namespace shadowpair
