#pragma once

#include <compare>
#include <cstdint>

namespace shadowpair {

/// Why the free MVs of a recorded interval could not be paired with its constrained CVs.
struct Unresolved {
    enum class Reason : std::uint8_t {
        TooFewLimits,     ///< more MVs are free than CVs are at a limit
        NoOptimalChoice,  ///< more CVs are at a limit than MVs are free, and no choice among them is optimal
        SingularGains,    ///< G_A has no inverse
        UnknownDirection, ///< the pairs depend on which way a minimum-movement MV moved
    };

    Reason reason = Reason::TooFewLimits;
    int freeMvs = 0;        ///< set for the first two reasons
    int constrainedCvs = 0; ///< set for the first two reasons
    int mv = 0;             ///< the MV whose direction is unknown

    auto operator<=>(const Unresolved&) const = default;
};

} // namespace shadowpair
