#pragma once

// Questions whose answers the engine works out, so that a lesson stores none.

#include "core/analysis/what_if.h"
#include "core/history/events.h"

namespace shadowpair {

enum class Topic : std::uint8_t {
    ActiveLimits, ///< which CV limits hold the optimum
    GivenUp,      ///< which limits are given up
    Label,        ///< what an MV does
    Direction,    ///< which way an MV's target goes from before to after
    Contributor,  ///< which MV makes up most of a CV's shadow price
    Cause,        ///< what moved an MV's target most from before to after
    Blockers,     ///< what stands in the way of a given-up CV
};

/// Whether the topic is about one variable, and of which kind.
std::optional<Kind> subjectKind(Topic topic);

struct Moment {
    int interval = 0;
    WhatIf whatIf;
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

/// The question is about `after`. Throws InputError if it has no answer there.
Quiz makeQuiz(Topic topic, VariableRef subject, const Scenario& actual, std::span<const Event> edits,
              const Moment& before, const Moment& after);

} // namespace shadowpair
