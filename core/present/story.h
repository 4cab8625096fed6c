#pragma once

// One interval in plain words.

#include "core/history/snapshot.h"
#include "core/history/tally.h"

namespace shadowpair {

/// One term of a sum, such as an MV's part of a shadow price.
struct Contribution {
    VariableRef variable;
    double amount = 0;
    bool paired = false;
};

struct Story {
    std::string title;
    std::string subtitle;
    std::string headline; ///< such as "Target 40.3 MBPD, ▼ 2.1 from its value"
    std::vector<std::string> sentences;
    std::vector<std::string> cautions; ///< reasons to trust it less
    std::string contributionsTitle;
    std::vector<Contribution> contributions; ///< largest first
};

Story storyOfInterval(const Snapshot& snapshot);
/// `usual` is the tally that "how often" refers to, and may be null.
Story storyOfVariable(const Snapshot& snapshot, VariableRef variable, const Tally* usual);
/// The same, where `usual` counts a replay under a what-if, which must not pass for what happened.
Story storyUnderWhatIf(const Snapshot& snapshot, VariableRef variable, const Tally& usual);

} // namespace shadowpair
