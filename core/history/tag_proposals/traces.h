#pragma once

// A trace is a tag read at a few hundred moments common to all tags, so that comparisons cost the same however long the
// history is.

#include "core/history/tag_proposals.h"

namespace shadowpair::history {

/// One tag's trace. A moment without a good number is NaN.
struct Trace {
    std::vector<double> now;
    std::vector<double> soon; ///< a few intervals after each moment
    double mean = 0;
    double median = 0;
    double least = 0;
    double greatest = 0;
    double stillness = 0;             ///< the share of moments after which it stays put
    std::optional<VariableRef> owner; ///< the variable that the map or the tag's name gives
    std::optional<Field> field;       ///< what the map says that the tag is

    /// Returns false for a tag of words, and for one with too few numbers.
    bool usable() const { return !now.empty(); }
    /// Returns whether the tag is level with rare steps, as a limit is.
    bool flat() const { return stillness >= 0.96; }
};

/// The tags of one pattern, such as "{name}.Q7".
struct TagFamily {
    Kind kind = Kind::Mv;
    std::string pattern;
    std::map<VariableRef, int> tags;
};

struct Traces {
    std::vector<Trace> tags; ///< in the tag set's order
    std::vector<TagFamily> families;
};

Traces traceTags(const TagSet& tags, const Controller& controller, const Matches& matches, Progress& progress);

/// Returns what a variable's move is measured from: an MV's value, or a CV's prediction.
inline Field originField(Kind kind) {
    return kind == Kind::Cv ? Field::Prediction : Field::Value;
}

/// Returns the cosine between the follower's next change and its distance from the leader. A first-order lag gives 1.
double lagOf(const Trace& follower, const Trace& leader);

/// Returns the `lagOf` above which one tag clearly follows another, given their `lagOf` the other way round.
inline double leastClearLag(double reverseLag) {
    return std::max(0.6, reverseLag + 0.3);
}

/// A variable's figures in the model.
struct ModelLevel {
    VariableRef variable;
    double origin = 0;
    double low = -infinity;
    double high = infinity;

    ModelLevel(const Controller& controller, VariableRef ref);
    /// Returns the distance between the limits, or an estimate if one is missing. It is 0 if the model gives no level.
    double span() const;
    /// Returns whether the tag may be this variable's: it bears the variable's name, or bears none and is at its level.
    bool admits(const Trace& trace) const;
};

} // namespace shadowpair::history
