#pragma once

#include "core/history/record.h"
#include "core/history/scenario.h"

namespace shadowpair::history {

/// Where the LP's values and predictions come from. This class takes them as the history logged them, and its
/// subclasses work them out from the record. They see the controller as it ran, so a case never changes a disturbance.
class Inputs {
public:
    virtual ~Inputs() = default;

    /// Whether `fill` supplies this signal, so that its column need not be read.
    virtual bool replaces(const Signal& /*signal*/) const { return false; }
    /// Completes a controller that has the interval's settings.
    virtual void fill(int /*interval*/, Controller& /*controller*/, Record& /*record*/) {}
    /// The first bad sample behind an input that this controller needs.
    virtual std::optional<Obstacle> obstacle(const Controller& /*controller*/) { return {}; }
};

/// The scenario must outlive them.
std::unique_ptr<Inputs> inputsFor(const Scenario& scenario);

} // namespace shadowpair::history
