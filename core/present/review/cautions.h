#pragma once

// The reasons to trust a pair, an interval or a period less.

#include "core/history/snapshot.h"
#include "core/history/tally.h"

namespace shadowpair {

/// A pair whose margin is below this is a near tie: a few percent of one gain or cost could flip it.
inline constexpr double nearTieMargin = 0.05;

enum class DoubtKind : std::uint8_t { Tie, NearTie, Opposing };

/// A reason to trust one pair less.
struct Doubt {
    std::string word; ///< "tie", "near tie" or "opposing"
    std::string sentence;
    DoubtKind kind = DoubtKind::Tie;
};

std::vector<Doubt> doubtsAbout(const Pair& pair, const Controller& controller);

/// Returns what the reader of an interval should know, or why the interval has no answer.
Warnings warningsAbout(const Snapshot& snapshot);
/// Says that an interval's labels are doubtful, and which variable fits the record worst.
std::string doubtfulIntervalWords(VariableRef fitsWorst, const Controller& controller);
/// Says why a record's free MVs could not be paired, as a clause. It is empty if they were paired.
std::string unresolvedWords(const Snapshot& snapshot);

enum class Mention : std::uint8_t { Everything, OnlyFrequent };

/// Returns a short sentence for each reason to distrust a period's labels. `tallyWarnings` has the details.
std::vector<std::string> periodCautions(const Tally& counts, const Scenario& scenario, Mention mention);
/// Tells of the intervals that were skipped, unresolved, doubtful, wrongly priced or degenerate: how many, when, and
/// what to do. `counts` must be the tally of the analysis over the period.
Warnings tallyWarnings(const Tally& counts, const Scenario& scenario, const Analysis& analysis, Period period);
/// Says how many intervals rest on a tie, or nothing if none does.
std::string tieWords(const Tally& counts);

} // namespace shadowpair
