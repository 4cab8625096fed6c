#pragma once

// One interval, or one variable in it, in plain words.

#include "core/analysis/review.h"
#include "core/history/snapshot.h"

namespace shadowpair {

/// One term of a sum, such as an MV's part of a shadow price.
struct Contribution {
    VariableRef variable;
    double amount = 0;
    bool paired = false;
};

struct Story {
    std::string title;                  ///< a variable's description, or its tag if it has none
    std::string subtitle;               ///< its tag, if the title is its description
    std::string headline;               ///< such as "Target 40.3 MBPD, ▼ 2.1 from its value"
    std::vector<std::string> sentences; ///< what it is doing, what it is meant to do, since when, and how often
    std::vector<std::string> workings;  ///< why it does so, in terms of shadow prices and pairs
    std::vector<std::string> cautions;  ///< reasons to trust it less
    std::string contributionsTitle;
    std::vector<Contribution> contributions; ///< largest first
};

/// Where a snapshot stands in a history.
struct StoryContext {
    const Run* run = nullptr; ///< the run that the snapshot belongs to; without one, no story says since when
    int interval = 0;
    const Tally* usual = nullptr; ///< the tally that "how often" refers to; may be null
    bool underWhatIf = false;     ///< the run and tally are of a what-if, and must not pass for what happened
};

// In the sentences of both stories, a variable that they mention has its description beside its tag.

Story storyOfInterval(const Snapshot& snapshot);
Story storyOfVariable(const Snapshot& snapshot, VariableRef variable, const StoryContext& context = {});

/// Says such as "The low limit of dP (2 kPa, rank 500) is given up by 0.4 kPa."
std::string giveUpWords(const GiveUp& lost, const Controller& controller);
/// Lists what keeps a given-up limit from being met, such as "Steam at its high limit of 12.5 t/h".
std::string inTheWayWords(const Snapshot& snapshot, const GiveUp& lost);

} // namespace shadowpair
