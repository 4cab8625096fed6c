#include "core/history/scenario.h"

#include "core/history/reconciliation.h"
#include "core/history/schedule.h"

namespace shadowpair {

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

Valuation valuationOf(const Scenario& scenario) {
    const auto setsPrice = [](const SettingChange& change) {
        return change.key.field == Field::Price && change.value != FieldValue();
    };
    const auto isPrice = [](const Channel& channel) { return channel.signal.field == Field::Price; };
    return std::ranges::any_of(scenario.changes, setsPrice) ||
                   (scenario.history && std::ranges::any_of(scenario.history->channels, isPrice))
               ? Valuation::Prices
               : valuationOf(scenario.model);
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
        const auto isAmended = [&](const SettingChange& change) {
            return std::ranges::count(amendments, change.key, &SettingChange::key) > 0;
        };
        std::erase_if(found->applied, isAmended);
        std::erase_if(found->inferred,
                      [&](const InferredSetting& one) { return std::ranges::any_of(one.settings, isAmended); });
        scenario.reconciliation = std::move(found);
    }
    return scenario;
}

} // namespace shadowpair
