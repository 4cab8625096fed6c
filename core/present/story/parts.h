#pragma once

// The parts that a variable's story and its situation share.

#include "core/present/story.h"

namespace shadowpair::analysis {

/// The side that an MV in this state rests on, if any.
std::optional<Side> sideOfMv(MvState state);
/// Which of two settings it rests on, or why it is out of service, where its label alone would mislead.
void tellSiteSetting(const Controller& controller, VariableRef ref, std::optional<Side> side, Story& story);
/// Why an MV or CV is paired or held as it is, and the terms of its shadow price. The snapshot must be answered.
void tellWorkings(const Snapshot& snapshot, VariableRef variable, Story& story);

} // namespace shadowpair::analysis
