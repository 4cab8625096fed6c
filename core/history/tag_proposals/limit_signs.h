#pragma once

// These tests gather the evidence that a tag is a variable's limit.

#include "core/history/tag_proposals/traces.h"

namespace shadowpair::history {

/// How a target stands to a limit.
struct Bounding {
    bool bounds = true; ///< the target is mostly on the allowed side; a CV's limit may be given up at times
    bool rests = false; ///< the target lies on the limit at some times, and inside it at others
};

/// `side` is Field::Low or Field::High.
Bounding boundingOf(const Trace& limit, const Trace& target, Field side);

struct LimitSigns : Bounding {
    bool asInModel = false; ///< the tag has the model's figure at some time
    bool nearModel = false; ///< it has or is close to that figure, which counts only for many variables together
};

/// Tests a tag as this limit, against the variable's target among the `known` tags, or else against its value.
LimitSigns limitSignsOf(const Traces& traces, const Controller& controller, const Matches& known, const Signal& limit,
                        int tag);

/// Returns each limit that only one tag could be, where that tag could be no other limit.
Matches findSingleLimits(const Traces& traces, const Controller& controller, const Matches& known);

} // namespace shadowpair::history
