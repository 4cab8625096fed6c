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
};

/// Makes a question about the moment `after`. Throws InputError if it has no answer there.
Quiz makeQuiz(Topic topic, VariableRef subject, const Scenario& actual, std::span<const Event> edits,
              const Moment& before, const Moment& after);

} // namespace shadowpair
