#include "core/history/reconciliation.h"

#include "core/history/binding/digits.h"
#include "core/history/reconciliation/constraint_search.h"
#include "core/history/reconciliation/delays.h"
#include "core/history/reconciliation/precisions.h"
#include "core/history/reconciliation/row_faults.h"

#include <fmt/format.h>

namespace shadowpair {

using namespace history;

namespace {

/// Enough to see whatever lasts a few thousandths of a history. A large controller's intervals cost far more.
int sampleSizeFor(const Controller& model) {
    return std::clamp(4'000'000 / (count(model.gains.cells()) + 1), 500, 2000);
}

/// A historian that compresses means its stored samples to be joined by lines, and one that reports by exception
/// means them held. The residuals tell which.
bool betterInterpolated(Scenario scenario, Progress& progress) {
    if (!scenario.history->onGrid)
        return false;
    const auto residualWhen = [&](bool interpolating) {
        scenario.reconciliation = std::make_shared<const Reconciliation>(Reconciliation{.interpolates = interpolating});
        return usualResidual(sampleRecord(scenario, spreadOver(scenario.history->whole(), 500), progress));
    };
    return !(residualWhen(false) <= residualWhen(true));
}

std::string precisionWords(const Reconciliation& found) {
    int compressed = 0;
    int delayed = 0;
    for (const auto& [signal, precision] : found.precisions) {
        compressed += precision.compression > 0 ? 1 : 0;
        delayed += precision.delay > 0 ? 1 : 0;
    }
    std::vector<std::string> parts;
    if (found.rounded)
        parts.emplace_back("its figures are rounded");
    if (compressed > 0)
        parts.push_back(fmt::format("{} of {} are compressed", compressed, counted(count(found.precisions), "tag")));
    if (delayed > 0)
        parts.push_back(fmt::format("{} were read later in the cycle than others", counted(delayed, "tag")));
    return parts.empty() ? "" : ": " + listed(parts);
}

} // namespace

std::shared_ptr<const Reconciliation> reconcile(const Controller& model, const std::shared_ptr<const History>& history,
                                                Progress& progress) {
    progress.begin("Reconciling");
    // Each step reads the record through what the steps before have found.
    const auto found = std::make_shared<Reconciliation>();
    const Scenario scenario{model, history, {}, Source::Reconciled, found};
    found->interpolates = betterInterpolated(scenario, progress);
    found->precisions = findPrecisions(scenario, progress);
    findDelays(scenario, *found, progress);
    const auto mostlyRounded = [](const auto& tag) {
        return tag.second.rounding > tag.second.compression + tag.second.timing;
    };
    found->rounded = isCoarselyRounded(*history) &&
                     2 * std::ranges::count_if(found->precisions, mostlyRounded) > std::ssize(found->precisions);
    const RecordSample sample = sampleRecord(scenario, spreadOver(history->whole(), sampleSizeFor(model)), progress);
    found->faults = findRowFaults(scenario, sample, progress);
    found->constraints = inferConstraints(scenario, sample, progress);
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

Warnings reconciliationWarnings(const Scenario& scenario) {
    if (!scenario.reconciliation)
        return {};
    const Reconciliation& found = *scenario.reconciliation;
    Warnings warnings{
        fmt::format("The record is reconciled with the model, so its labels are estimates{}.", precisionWords(found))};
    std::map<VariableRef, int> constrainedFor;
    Period span{scenario.history->size(), 0};
    for (const InferredConstraint& constraint : found.constraints)
        for (const Period period : constraint.periods) {
            constrainedFor[constraint.variable] += period.length();
            span = {std::min(span.first, period.first), std::max(span.end, period.end)};
        }
    if (!constrainedFor.empty()) {
        const auto& [longest, intervals] =
            *std::ranges::max_element(constrainedFor, {}, [](const auto& entry) { return entry.second; });
        warnings.push_back(fmt::format(
            "From {}, something that is not on file decides {}{} for {}, and the recorded "
            "target is taken as it stands. A diagnosis says what it may be.",
            scenario.history->periodWords(span),
            constrainedFor.size() > 1 ? counted(count(constrainedFor), "variable") + ", longest " : "",
            scenario.model.variable(longest).name, counted(std::min(intervals, scenario.history->size()), "interval")));
    }
    const auto isGain = [](const RowFault& fault) { return fault.mv.has_value(); };
    if (const auto first = std::ranges::find_if(found.faults, isGain); first != found.faults.end())
        warnings.push_back(fmt::format(
            "{} taken as the record shows, such as that of {} on {}, times {} from {}. A diagnosis gives the evidence.",
            counted(std::ranges::count_if(found.faults, isGain), "gain"), scenario.model.mvs[*first->mv].name,
            scenario.model.cvs[first->cv].name, formatNumber(first->factor, 3),
            scenario.history->periodWords(first->period)));
    return warnings;
}

} // namespace shadowpair
