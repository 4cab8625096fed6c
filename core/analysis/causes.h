#pragma once

// Why the targets moved from one interval to another.

#include "core/history/events.h"
#include "core/history/snapshot.h"

namespace shadowpair {

enum class CauseKind : std::uint8_t { Limit, Disturbance, Value, Cost, Gain, Service, Unexplained };

/// One input that differs between the two intervals.
struct Cause {
    CauseKind kind = CauseKind::Limit;
    std::string input; ///< such as "Reflux.high", "dP.disturbance" or "unexplained"
    std::string words; ///< such as "Reflux high limit, 42 → 38"
    std::optional<VariableRef> variable;
    std::vector<Event> edits; ///< the recorded edits of this input between the two times, which a what-if can undo
    std::string sentence;     ///< such as "At 02:10 the high limit of Reflux was lowered from 42 to 38."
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

/// A change of the active set on the way.
struct StoryStep {
    std::string words;                 ///< whole sentences
    std::vector<int> mvs;              ///< those whose labels change here
    std::string trigger;               ///< such as "Reflux reached its high limit"; may be empty
    std::vector<std::string> outcomes; ///< for each of `mvs`, such as "took over holding dP"; empty if in `trigger`
    std::string reached;               ///< the limit, such as "Reflux.high", if reaching it is the whole trigger
};

struct Causes {
    std::vector<Cause> causes;
    std::vector<MvChange> mvs;
    std::vector<StoryStep> steps;
    Warnings warnings;
};

/// `edits` are the history's, from `findEdits`. Throws InputError if either interval has no answer.
Causes findCauses(const Scenario& scenario, std::span<const Event> edits, int from, int to, Progress& progress);

/// A short story of one MV's change, a sentence or two for each entry.
std::vector<std::string> storyOfChange(const Causes& causes, int mv, const Scenario& scenario);

} // namespace shadowpair
