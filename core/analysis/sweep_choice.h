#pragma once

// The setting whose sweep is likely to show something.

#include "core/controller/field.h"
#include "core/pairing/explanation.h"

namespace shadowpair {

/// A CV that is given up; else an MV that holds a CV; else the first MV.
VariableRef variableWorthSweeping(const Explanation& now);

/// A CV's limit in play. An MV's cost, unless it sits at a limit while a CV is given up: ranks come before costs, so
/// then it is that limit.
Field fieldWorthSweeping(const Controller& controller, const Explanation& now, VariableRef variable);

} // namespace shadowpair
