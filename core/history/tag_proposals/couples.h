#pragma once

// A target and its origin stay close together. So only each tag's nearest neighbours need be tried as its partner.

#include "core/history/tag_proposals/traces.h"

namespace shadowpair::history {

/// Two tags that may be one variable's origin and target. Their move is the target less the origin.
struct Couple {
    int origin = 0;
    int target = 0;
    int column = 0;  ///< the move's column in `Couples::cosines`
    double size = 0; ///< the move's norm, negative if it is the reverse of that column's

    bool sharesTag(const Couple& other) const {
        return origin == other.origin || origin == other.target || target == other.origin || target == other.target;
    }
};

struct Couples {
    std::vector<std::vector<Couple>> ofMvs; ///< for each MV, the couples whose origin lags their target
    std::vector<std::vector<Couple>> ofCvs;
    int columns = 0;
    std::vector<float> cosines; ///< the square matrix of cosines between the moves

    /// Returns the inner product of two moves.
    double product(const Couple& a, const Couple& b) const {
        return a.size * b.size * cosines[static_cast<std::size_t>(a.column) * columns + b.column];
    }
};

/// Finds each variable's couples, among the tags that bear its name, or that bear none and are at its level.
Couples findCouples(const Traces& traces, const Controller& controller, const Matches& matches, Progress& progress);

} // namespace shadowpair::history
