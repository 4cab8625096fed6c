#pragma once

#include "core/history/record.h"
#include "core/history/scenario.h"
#include "core/history/schedule.h"

namespace shadowpair::history {

class Reconciler;

/// Where the LP's values and predictions come from. This class takes them as the history logged them, and its
/// subclasses work them out from the record. They see the controller as it ran, so a case never changes a disturbance.
class Inputs {
public:
    virtual ~Inputs() = default;

    /// Whether `fill` supplies this signal, so that its column need not be read.
    virtual bool replaces(const Signal& /*signal*/) const { return false; }
    /// Settings that the record implies, and the history has no column for.
    virtual std::vector<TimedChange> inferredChanges() const { return {}; }
    /// The scenario's changes, and any that these inputs make them entail.
    virtual std::vector<TimedChange> changesOfCase(const Scenario& scenario) const;
    /// Completes a controller that has the interval's settings. Returns what that changed.
    virtual Changed fill(int /*interval*/, Controller& /*controller*/, Record& /*record*/) { return Changed::Values; }
    /// The first bad sample behind an input that this controller needs.
    virtual std::optional<Obstacle> obstacle(const Controller& /*controller*/) { return {}; }
    virtual const Reconciler* reconciler() const { return nullptr; }
};

/// The scenario must outlive them.
std::unique_ptr<Inputs> inputsFor(const Scenario& scenario);

} // namespace shadowpair::history
