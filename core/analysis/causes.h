#pragma once

// Why the targets moved from one interval to another.

#include "core/history/events.h"
#include "core/history/snapshot.h"

namespace shadowpair {

enum class CauseKind : std::uint8_t { Limit, Disturbance, Value, Cost, Gain, Service, Revision, Unexplained };

/// One input that differs between the two intervals.
struct Cause {
    CauseKind kind = CauseKind::Limit;
    Signal signal;     ///< for a disturbance, the CV's prediction
    double before = 0; ///< 0 for a disturbance
    double after = 0;
    bool gradual = false;  ///< it moves along the straight line between the intervals, and not in one jump
    bool faint = false;    ///< a disturbance that is within the history's rounding
    bool paired = false;   ///< one of two equal limits that move as one
    std::optional<int> ff; ///< the feedforward that accounts for most of a disturbance
    double ffMove = 0;
    std::string input;        ///< its name in JSON, such as "Reflux.high", "dP.disturbance" or "unexplained"
    std::vector<Event> edits; ///< the recorded edits of this input between the two times, which a what-if can undo
};

struct Effect {
    int cause = 0; ///< in `Causes::causes`
    double amount = 0;
};

struct MvChange {
    double before = 0; ///< its target
    double after = 0;
    std::vector<Effect> effects; ///< largest first, none zero; they sum to `after - before`
    Label label;                 ///< in the second interval
};

/// A variable that met or left a limit.
struct Trigger {
    enum class Event : std::uint8_t {
        Stopped,  ///< an MV became nonbasic, in `state`
        Reached,  ///< a CV became constrained at `side`
        Left,     ///< a CV came off `side`
        GivenUp,  ///< the limit at `side` was given up
        MetAgain, ///< a CV came back to the limit at `side` that had been given up
    };

    Event event = Event::Stopped;
    VariableRef variable;
    Side side = Side::High;
    MvState state = MvState::Free;
    std::optional<Field> limit; ///< the setting that it reached, if that is a low or high limit
};

/// An MV that began to hold a CV.
struct Takeover {
    int mv = 0;
    int cv = 0;
    bool fromAnother = false; ///< the CV was already constrained

    bool operator==(const Takeover&) const = default;
};

/// A change of the active set on the way from one interval to the other.
struct StoryStep {
    std::vector<int> mvs;          ///< those whose labels change here
    std::vector<Trigger> triggers; ///< the MVs that stopped come first
    std::vector<Takeover> takeovers;
    std::optional<int> jump; ///< the cause that made the change, if it did so in one jump
};

struct Causes {
    int from = 0; ///< the intervals; `from` may be the later
    int to = 0;
    std::vector<Cause> causes; ///< the last stands for what is unexplained
    std::vector<MvChange> mvs;
    std::vector<StoryStep> steps;
    std::vector<int> inseparable;  ///< causes with no optimum between them, whose joint effect is unexplained
    std::vector<int> disagreeing;  ///< MVs with an unexplained part, because replay and the record disagree
    std::vector<int> withoutValue; ///< MVs that their own value seems to have moved, where the target stood in for it
    bool degenerate = false;       ///< one of the two intervals is degenerate
    bool doubtful = false;         ///< one of the two intervals is doubtful
};

/// Returns the interval if it was analysed, or else the last one before it that was, or else the first after it.
int analysedNear(const Episodes& episodes, int interval);

/// `edits` are the history's, from `findEdits`. Throws InputError if either interval has no answer.
Causes findCauses(const Scenario& scenario, std::span<const Event> edits, int from, int to, Progress& progress);

} // namespace shadowpair
