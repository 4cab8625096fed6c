#pragma once

// How far a pairing can be trusted.

#include "core/pairing/conditioning.h"
#include "core/pairing/explanation.h"

namespace shadowpair {

/// A pair whose margin is below this is a near tie: a few percent of one gain or cost could flip it.
inline constexpr double nearTieMargin = 0.05;

enum class DoubtKind : std::uint8_t { Tie, NearTie, Opposing };

struct Doubt {
    std::string word; ///< "tie", "near tie" or "opposing"
    std::string sentence;
    DoubtKind kind = DoubtKind::Tie;
};

std::vector<Doubt> doubtsAbout(const Pair& pair, const Controller& controller);

} // namespace shadowpair
