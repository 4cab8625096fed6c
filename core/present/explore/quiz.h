#pragma once

// Questions whose answers the engine works out, so that a lesson stores none.

#include "core/analysis/quiz_topic.h"
#include "core/history/events.h"
#include "core/history/scenario.h"

namespace shadowpair {

struct Moment {
    int interval = 0;
    Case whatIf;
};

struct Quiz {
    struct Option {
        std::string text;
        bool right = false;
    };

    std::vector<Option> options;
    bool several = false; ///< any number may be right, not just one
    std::vector<std::string> reasons;

    /// Returns the right options, or "none of them".
    std::string answer() const;
};

/// Makes a question of an author's own options, in an order that gives nothing away.
Quiz ownQuiz(const std::vector<std::string>& right, const std::vector<std::string>& wrong);

/// Makes a question about the moment `after`. Its variables go by the names in the scenario's model. Throws InputError
/// if it has no answer there.
Quiz makeQuiz(Topic topic, VariableRef subject, const Scenario& actual, std::span<const Event> edits,
              const Moment& before, const Moment& after);

} // namespace shadowpair
