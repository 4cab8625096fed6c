#pragma once

// A history's tags read at a few hundred common moments, so that comparing them costs the same however long it is.

#include "core/history/tag_proposals.h"

namespace shadowpair::history {

/// One tag. A moment without a good number is NaN.
struct Trace {
    std::vector<double> now;
    std::vector<double> soon; ///< a few intervals after each moment
    double mean = 0;
    double median = 0;
    double least = 0;
    double greatest = 0;
    double stillness = 0;             ///< the share of moments after which it stays put
    std::optional<VariableRef> owner; ///< by the map, or by the name in the tag
    std::optional<Field> field;       ///< by the map

    /// False for words, and for too few numbers.
    bool usable() const { return !now.empty(); }
    /// As a limit is: level, with rare steps.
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

/// What a variable's target is a move away from: an MV's value, or a CV's prediction.
inline Field originField(Kind kind) {
    return kind == Kind::Cv ? Field::Prediction : Field::Value;
}

/// The cosine between the follower's next change and its distance from the leader: 1 for a first-order lag.
double lagOf(const Trace& follower, const Trace& leader);

/// A variable's figures in the model.
struct ModelLevel {
    double origin = 0;
    double low = -infinity;
    double high = infinity;

    ModelLevel(const Controller& controller, VariableRef ref);
    /// Between the limits, or a stand-in for that; 0 if the model gives no level.
    double span() const;
    bool admits(const Trace& trace) const;
};

} // namespace shadowpair::history
