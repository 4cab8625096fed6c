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
    Hold,
    OutOfService,
    Unresolved, ///< free in a record from which no square, invertible set results
};

enum class CvState : std::uint8_t { Slack, AtLow, AtHigh, AtSetpoint, BelowLow, AboveHigh, OutOfService };

inline bool isFree(MvState state) {
    return state <= MvState::FreeFalling;
}
inline bool isConstrained(CvState state) {
    return state >= CvState::AtLow && state <= CvState::AtSetpoint;
}
inline bool isGivenUp(CvState state) {
    return state == CvState::BelowLow || state == CvState::AboveHigh;
}
/// The limit at which a CV is constrained or given up.
inline Side sideOf(CvState state) {
    if (state == CvState::AtSetpoint)
        return Side::Setpoint;
    return state == CvState::AtLow || state == CvState::BelowLow ? Side::Low : Side::High;
}

/// What holds each variable in one interval, whether the LP was solved here or by the plant's controller.
struct ActiveSet {
    std::vector<MvState> mvs;
    std::vector<CvState> cvs;
    bool surplus = false;   ///< more constraints are tight than the vertex needs
    bool tieBroken = false; ///< ranks and costs left a choice, and least movement decided

    std::vector<int> freeMvs() const;
    std::vector<int> constrainedCvs() const;
    bool anyGivenUp() const;

    bool operator==(const ActiveSet&) const = default;
};

struct ActiveSetHash {
    std::size_t operator()(const ActiveSet& active) const;
};

} // namespace shadowpair
