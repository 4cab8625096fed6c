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

/// Such as "holds Column dP at its high limit" or "is clamped".
std::string labelWords(Label label, const Controller& controller);
/// Such as "at high limit" or "given up, low".
std::string_view cvStateWords(CvState state);
/// "▲ 2.1 MBPD", "▼ 0.4" or "no move"; empty if it is not known.
std::string moveWords(double move, std::string_view unit);
/// The unit of a cost or shadow price: "$ per psi", "per psi" or "per unit".
std::string priceUnit(const Controller& controller, VariableRef variable);
/// Such as "optimal", "2 limits given up" or "controller off".
std::string statusWords(const Snapshot& snapshot);

/// What differs in the second: labels, give-ups, targets and the objective. Both have the same variables.
std::vector<std::string> differences(const Snapshot& before, const Snapshot& after);

} // namespace shadowpair
