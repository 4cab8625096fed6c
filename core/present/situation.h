#pragma once

// A variable in the words of someone who doesn't know the tags.

#include "core/analysis/review.h"
#include "core/present/story.h"

namespace shadowpair {

/// Where a snapshot stands in a history.
struct StoryContext {
    const Run* run = nullptr; ///< whose interval the snapshot is; null without a history
    int interval = 0;
    const Tally* usual = nullptr; ///< what "how often" refers to; may be null
    bool underWhatIf = false;     ///< the run and tally are of a what-if, and must not pass for what happened
};

struct Situation {
    /// Its title is the description, with the tag as subtitle. Its sentences say what the variable is doing, what it
    /// was meant to do, since when, and how often.
    Story story;
    std::vector<std::string> workings; ///< why, in terms of shadow prices and pairs, and by tag
};

Situation situationOf(const Snapshot& snapshot, VariableRef variable, const StoryContext& context);
/// `storyOfInterval`, with each variable's description beside its tag.
Story describedStoryOfInterval(const Snapshot& snapshot);

} // namespace shadowpair
