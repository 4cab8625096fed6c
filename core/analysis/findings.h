#pragma once

// What an engineer should look into in a period: MVs off their intent, clamps, and limits given up.

#include "core/analysis/review.h"

namespace shadowpair {

/// The episodes of one kind that one variable had within the period.
struct Finding {
    int mv = 0; ///< not set for a give-up, whose label names its variable
    int intervals = 0;
    Episode longest; ///< the one with the most time in the period. It begins where it began, which may be before that
    bool mixed = false; ///< `longest` is several episodes in a row, and has their commonest label
    int doubtful = 0;   ///< intervals of `longest`
    /// These edits began `longest`. For a clamp, it is the last edit of the setting behind the clamp.
    std::vector<Event> edits;
};

/// Each list has the most frequent first, but clamps that follow an edit come before those that don't.
struct Findings {
    std::vector<Finding> offIntent;
    std::vector<Finding> clamps; ///< equal limits, wind-up, out of service, or an unintended limit of the MV's own
    std::vector<Finding> giveUps;
};

/// An MV that never stays at its own limit for `shortestClamp` intervals only touches it, which is no clamp.
Findings findingsOf(const Review& review, Period period, int shortestClamp);

} // namespace shadowpair
