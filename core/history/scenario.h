#pragma once

// Everything that decides an interval's answer.
//
// Settings come in four layers, each of which overrules those before it: the model's, the history's columns with the
// model's schedule, whatever reconciling infers from the record, and the changes of a case.

#include "core/controller/prices.h"
#include "core/history/history.h"

namespace shadowpair {

struct Reconciliation;

/// A what-if: settings that are supposed in place of those that ran.
struct Case {
    SettingChanges changes;
    /// Suppose that the model which ran had these, as a diagnosis proposes. They belong to the model's layer.
    SettingChanges amendments;

    bool empty() const { return changes.empty() && amendments.empty(); }
    /// Adds a change, in place of any other of the same setting over the same period.
    void set(const SettingChange& change);
    /// Drops the change that gives this setting one value throughout.
    void unset(const Signal& key);

    bool operator==(const Case&) const = default;
};

/// Returns whether one of the changes gives this setting a value throughout.
bool setsThroughout(std::span<const SettingChange> changes, const Signal& key);

struct Scenario {
    Controller model;
    std::shared_ptr<const History> history; ///< bound to the model's variables; null for the model alone
    SettingChanges changes;                 ///< the changes of the case
    Source source = Source::Replay;
    /// The reconciled source needs it. A replay that has it works its predictions back, under the inferred settings.
    std::shared_ptr<const Reconciliation> reconciliation;
};

/// A replay on reconciled inputs counts as reconciled.
std::string_view sourceName(const Scenario& scenario);
/// Money is in prices if the model, the history or the case gives any.
Valuation valuationOf(const Scenario& scenario);

/// Returns the scenario that solves the LP on the same data, which is what a case starts from and is compared with.
/// Throws InputError, naming the columns that the history is missing.
Scenario replayOf(const Scenario& actual);
/// Applies a case to a scenario from `replayOf`. Throws InputError if the amendments leave the model invalid.
Scenario withCase(Scenario replay, const Case& whatIf);
/// Supposes that a model with these changes is the one that ran. They take the place of any inferred changes
/// of the same settings. Throws InputError.
Scenario amended(Scenario scenario, std::span<const SettingChange> amendments);

} // namespace shadowpair
