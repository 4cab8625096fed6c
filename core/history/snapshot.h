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
    /// Returns a sentence that says why there is no answer.
    std::string whyUnanswered() const;
};

/// Explains one interval or, without a history, the model under the scenario's changes. A solver that has seen a
/// similar interval gives the same answer sooner.
Snapshot takeSnapshot(const Scenario& scenario, int interval, Solver& solver);

} // namespace shadowpair
