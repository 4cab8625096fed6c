#pragma once

#include "core/present/explore/story.h"

namespace shadowpair::present {

/// Adds why an MV or CV is paired or constrained as it is, the doubts about its pair, and the terms of its shadow
/// price. The snapshot must be answered.
void addWorkings(const Snapshot& snapshot, VariableRef variable, Story& story);

} // namespace shadowpair::present
