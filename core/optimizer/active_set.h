#pragma once

#include "core/controller/controller.h"

namespace shadowpair {

enum class MvState : std::uint8_t {
    Free,
    FreeRising, ///< a free minimum-movement MV, whose cost takes the sign of its move
    FreeFalling,
    AtLow,
    AtHigh,
    Fixed,
    Step,
    AtRest, ///< inside its limits, with no reason to move
    OutOfService,
    Wound,      ///< the loop below it is wound up
    OnTarget,   ///< on its external target, or an end of that target's range
    Unresolved, ///< free in a record that gives no square, invertible G_A
};

enum class CvState : std::uint8_t {
    Slack,
    AtLow,
    AtHigh,
    AtSetpoint,
    OnTarget,
    AtStep,
    BelowLow,
    AboveHigh,
    OutOfService
};

inline bool isFree(MvState state) {
    return state <= MvState::FreeFalling;
}
inline bool isConstrained(CvState state) {
    return state >= CvState::AtLow && state <= CvState::AtStep;
}
inline bool isGivenUp(CvState state) {
    return state == CvState::BelowLow || state == CvState::AboveHigh;
}
/// Returns the limit at which a CV is constrained or given up.
inline Side sideOf(CvState state) {
    switch (state) {
    case CvState::AtLow:
    case CvState::BelowLow: return Side::Low;
    case CvState::AtSetpoint: return Side::Setpoint;
    case CvState::OnTarget: return Side::Target;
    case CvState::AtStep: return Side::Step;
    default: return Side::High;
    }
}

/// A soft limit that is given up.
struct GivenUpLimit {
    VariableRef variable;
    Side side = Side::High; ///< Low, High or Target
    bool above = true;

    auto operator<=>(const GivenUpLimit&) const = default;
};

/// Returns the given-up limits that the CVs' states show, followed by the `missed` ones.
std::vector<GivenUpLimit> givenUpLimitsOf(std::span<const CvState> cvs, std::span<const GivenUpLimit> missed);

/// Returns what the penalties of these limits add to the cost of each MV, or nothing if none has a penalty.
std::vector<double> costsOfPenalties(const Controller& controller, std::span<const GivenUpLimit> givenUp);

/// The state of each variable in one interval, whether the LP was solved here or by the plant's controller.
struct ActiveSet {
    std::vector<MvState> mvs;
    std::vector<CvState> cvs;
    bool primalDegenerate = false; ///< more limits are tight than the vertex needs
    bool dualDegenerate = false;   ///< dual degeneracy: ranks and costs left a choice, which least movement decided
    /// These give-ups show in no state: external targets, and a limit of a CV that is on its target.
    std::vector<GivenUpLimit> missed;

    std::vector<int> freeMvs() const;
    std::vector<int> constrainedCvs() const;
    bool anyGivenUp() const;
    std::vector<GivenUpLimit> givenUpLimits() const { return givenUpLimitsOf(cvs, missed); }

    bool operator==(const ActiveSet&) const = default;
};

struct ActiveSetHash {
    std::size_t operator()(const ActiveSet& active) const;
};

} // namespace shadowpair
