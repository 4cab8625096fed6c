#pragma once

// What marks a tag as a variable's limit.

#include "core/history/tag_proposals/traces.h"

namespace shadowpair::history {

/// How a target stands to a limit.
struct Bounding {
    bool bounds = true; ///< it is mostly on the allowed side, since a CV's limit may be given up
    bool rests = false; ///< at times it lies on the limit, and at others inside it
};

/// `side` is Role::Low or Role::High.
Bounding boundingOf(const Trace& limit, const Trace& target, Field side);

struct LimitSigns : Bounding {
    bool asInModel = false; ///< at some time it has the model's figure
    bool nearModel = false; ///< or one close to it, which counts only for many variables together
};

/// Against the signal's variable's target among the `known` tags, or else its value or prediction.
LimitSigns limitSignsOf(const Traces& traces, const Controller& controller, const Matches& known, Signal limit,
                        int tag);

/// The limits that one tag alone could be, where that tag could be no other.
Matches findSingleLimits(const Traces& traces, const Controller& controller, const Matches& known);

} // namespace shadowpair::history
