#pragma once

// Why a limit was given up.

#include "core/history/events.h"
#include "core/history/snapshot.h"

#include <functional>

namespace shadowpair {

/// A limit, or an MV out of service, that stands in the way of a given-up one.
struct Blocker {
    enum class State : std::uint8_t {
        AtHardLimit,
        AtSoftLimit,
        GivenUp, ///< a soft limit that is itself given up, and pulls the other way
        OutOfService,
        SwitchedOff, ///< its subcontroller is switched off
        Wound,
        Clamped,
        AtStep,
        Returning, ///< stepping the other way, back to the limit that it lies beyond
    };

    VariableRef variable;
    State state = State::AtHardLimit;
    Side side = Side::High;     ///< of the limit, in the states that have one
    std::optional<Field> field; ///< the setting behind it, if one is on file
    double relief = 0;          ///< by how much the give-up shrinks for one unit of slack here, in the CV's units
};

/// The hard MV limits and the CV limits of the same or a more important rank that keep this give-up from shrinking.
/// The greatest relief is first, for a tenth of each one's range, so that units don't decide.
/// A limit that is itself given up, and pulls the other way, has a relief of 0. There are none if no MV moves the CV.
std::vector<Blocker> blockersOf(const Snapshot& snapshot, const GiveUp& lost);

struct EditedBlocker {
    Blocker blocker;
    const Event* edit = nullptr; ///< the edit that put it there, if one is recorded
};

/// The blockers with the most recently edited first, since that is the likeliest culprit. `lastEdit` may give null.
std::vector<EditedBlocker> blockersByLatestEdit(const Snapshot& snapshot, const GiveUp& lost,
                                                const std::function<const Event*(VariableRef, Field)>& lastEdit);

} // namespace shadowpair
