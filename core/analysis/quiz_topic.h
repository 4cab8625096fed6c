#pragma once

#include "core/controller/controller.h"

namespace shadowpair {

/// What a lesson's question asks.
enum class Topic : std::uint8_t {
    ActiveLimits, ///< which CV limits are active
    GivenUp,      ///< which limits are given up
    Label,        ///< what an MV does
    Direction,    ///< which way an MV's target goes from before to after
    Contributor,  ///< which MV makes up most of a CV's shadow price
    Cause,        ///< what moved an MV's target most from before to after
    Blockers,     ///< what stands in the way of a given-up CV
};

/// Returns the kind of variable that the topic is about, or nothing if it is about the whole interval.
inline std::optional<Kind> subjectKind(Topic topic) {
    if (topic == Topic::ActiveLimits || topic == Topic::GivenUp)
        return {};
    return topic == Topic::Contributor || topic == Topic::Blockers ? Kind::Cv : Kind::Mv;
}

} // namespace shadowpair
