#pragma once

#include "core/analysis/causes.h"

namespace shadowpair::analysis {

/// What every variable is doing at one point on the way.
struct Standing {
    std::vector<Label> labels;
    std::vector<CvState> cvs;
    std::vector<GivenUpLimit> missed;
};

/// Nothing if no label or give-up changes. `jump` is the cause, if one made the change in a single jump.
std::optional<StoryStep> describeStep(const Standing& before, const Standing& after, const Controller& controller,
                                      const Cause* jump);

} // namespace shadowpair::analysis
