#include "core/history/reconciliation.h"

#include "core/history/reconciliation/precisions.h"
#include "core/history/reconciliation/proposals.h"

namespace shadowpair {

using namespace history;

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
    found->inferred = inferSettings(onFile, rows, progress);
    for (const InferredSetting& one : found->inferred)
        if (one.kind != SuspectKind::Cost)
            found->applied.insert(found->applied.end(), one.settings.begin(), one.settings.end());
    scenario.source = whatIf ? Source::Replay : Source::Reconciled;
    scenario.reconciliation = found;
    return scenario;
}

} // namespace shadowpair
