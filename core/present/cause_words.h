#pragma once

// Why the targets moved, in words. The scenario is the one in which the causes were found.

#include "core/analysis/causes.h"

namespace shadowpair {

/// Such as "Reflux high limit, 42 → 38".
std::string causeWords(const Cause& cause, const Controller& model);
/// Such as "At 02:10 the high limit of Reflux was lowered from 42 to 38." `cause` is an index in `causes`.
std::string causeSentence(const Causes& causes, int cause, const Scenario& scenario);
/// The reasons to trust the split less.
Warnings causeWarnings(const Causes& causes, const Controller& model);

/// Such as "Reflux reached its high limit, so Feed took over holding dP."
std::string stepSentences(const Causes& causes, const StoryStep& step, const Scenario& scenario);
/// A short story of one MV's change, a sentence or two for each entry.
std::vector<std::string> storyOfChange(const Causes& causes, int mv, const Scenario& scenario);

} // namespace shadowpair
