#pragma once

// Why the targets moved, in words. The scenario is the one in which the causes were found.

#include "core/analysis/causes.h"

namespace shadowpair {

/// Such as "Reflux high limit, 42 → 38".
std::string causeWords(const Cause& cause, const Controller& model);
/// The reasons to trust the split less.
Warnings causeWarnings(const Causes& causes, const Controller& model);

/// Such as "Reflux reached its high limit, so Feed took over holding dP."
std::string stepSentences(const Causes& causes, const StoryStep& step, const Scenario& scenario);
/// A short story of one MV's change, a sentence or two for each entry.
std::vector<std::string> storyOfChange(const Causes& causes, int mv, const Scenario& scenario);

} // namespace shadowpair
