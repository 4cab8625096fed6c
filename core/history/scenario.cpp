#include "core/history/scenario.h"

#include "core/history/reconciliation.h"
#include "core/history/schedule.h"

namespace shadowpair {
namespace {

void dropWhatIsExplained(Reconciliation& found, const Signal& key, const Controller& model) {
    if (key.isGain() || key.field == Field::Transform) {
        std::erase_if(found.faults,
                      [&](const RowFault& fault) { return key.variable == VariableRef{Kind::Cv, fault.cv}; });
    } else if (key.field != Field::Cost && key.field != Field::EceLow && key.field != Field::EceHigh) {
        std::erase_if(found.constraints, [&](const InferredConstraint& constraint) {
            return key.hasVariable()
                       ? constraint.variable == key.variable
                       : std::ranges::count(model.site(constraint.variable).subcontrollers, key.subcontroller) > 0;
        });
    }
}

} // namespace

void Case::set(const SettingChange& change) {
    const auto known = std::ranges::find_if(
        changes, [&](const SettingChange& other) { return other.key == change.key && other.period == change.period; });
    (known == changes.end() ? changes.emplace_back() : *known) = change;
}

void Case::unset(const Signal& key) {
    std::erase_if(changes, [&](const SettingChange& change) { return change.key == key && change.period.always(); });
}

bool setsThroughout(std::span<const SettingChange> changes, const Signal& key) {
    return std::ranges::any_of(
        changes, [&](const SettingChange& change) { return change.key == key && change.period.always(); });
}

std::string_view sourceName(const Scenario& scenario) {
    return sourceName(scenario.reconciliation ? Source::Reconciled : scenario.source);
}

Scenario replayOf(const Scenario& actual) {
    Scenario replay = actual;
    if (actual.reconciliation)
        replay.source = Source::Replay;
    else if (actual.history)
        replay.source = chooseSource(sourcesOf(*actual.history, actual.model), Source::Replay, true);
    return replay;
}

Scenario withCase(Scenario replay, const Case& whatIf) {
    if (!whatIf.amendments.empty())
        replay = amended(std::move(replay), whatIf.amendments);
    replay.changes.insert(replay.changes.end(), whatIf.changes.begin(), whatIf.changes.end());
    return replay;
}

Scenario amended(Scenario scenario, std::span<const SettingChange> amendments) {
    const std::size_t known = scenario.model.schedule.size();
    amend(scenario.model, amendments);
    if (const auto added = std::span(scenario.model.schedule).subspan(known); scenario.history && !added.empty()) {
        auto history = std::make_shared<History>(*scenario.history);
        applySchedule(*history, scenario.model, added);
        scenario.history = std::move(history);
    }
    if (scenario.reconciliation) {
        auto found = std::make_shared<Reconciliation>(*scenario.reconciliation);
        for (const SettingChange& change : amendments)
            dropWhatIsExplained(*found, change.key, scenario.model);
        scenario.reconciliation = std::move(found);
    }
    return scenario;
}

} // namespace shadowpair
