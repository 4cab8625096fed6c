#pragma once

#include "core/history/interval_reader.h"
#include "core/pairing/explanation.h"

namespace shadowpair {

/// One interval in full: the controller as it stood, and its explanation if it has one.
struct Snapshot {
    Controller controller;
    Explanation explanation;
    bool controllerOff = false;
    std::optional<Obstacle> obstacle;
    std::optional<VariableRef> doubt; ///< see Outcome::doubt

    bool answered() const { return explanation.answered(); }
    /// Why there is no answer, as a sentence.
    std::string whyUnanswered() const;
};

/// With no history, the model itself under the scenario's changes. A solver that has seen a similar interval makes
/// it sooner, and no different.
Snapshot takeSnapshot(const Scenario& scenario, int interval, Solver& solver);

} // namespace shadowpair
