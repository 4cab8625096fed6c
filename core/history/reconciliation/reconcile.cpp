#include "core/history/reconciliation.h"

#include "core/history/reconciliation/precisions.h"
#include "core/history/reconciliation/proposals.h"

namespace shadowpair {

using namespace history;

std::shared_ptr<const Reconciliation> reconcile(const Controller& model, const std::shared_ptr<const History>& history,
                                                Progress& progress) {
    progress.begin("Reconciling");
    const auto found = std::make_shared<Reconciliation>(findPrecisions(model, history, progress));
    found->inferred = inferSettings({model, history, {}, Source::Reconciled, found}, progress);
    for (const InferredSetting& one : found->inferred)
        if (one.kind != SuspectKind::Cost)
            found->applied.insert(found->applied.end(), one.settings.begin(), one.settings.end());
    return found;
}

Scenario chooseScenario(Controller model, std::shared_ptr<const History> history, SettingChanges changes,
                        std::optional<Source> wanted, Progress& progress) {
    const Sources sources = sourcesOf(*history, model);
    const bool whatIf = !changes.empty();
    Scenario scenario{std::move(model), std::move(history), std::move(changes), chooseSource(sources, wanted, whatIf)};
    if (wanted == Source::Reconciled ||
        (!wanted && sources.reconciled && !isSelfConsistent(scenario.model, scenario.history, progress))) {
        scenario.source = whatIf ? Source::Replay : Source::Reconciled;
        scenario.reconciliation = reconcile(scenario.model, scenario.history, progress);
    }
    return scenario;
}

} // namespace shadowpair
