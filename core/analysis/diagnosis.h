#pragma once

// Why a model doesn't reproduce its controller's record.

#include "core/history/reconciliation.h"

namespace shadowpair {

/// How far a model reproduces a record: its optimum is the record's, and the CVs' residuals vanish, to within the tags'
/// precisions. A long history is sampled.
struct Fit {
    int compared = 0;
    int agreed = 0;

    /// NaN if nothing could be compared.
    double percent() const { return compared > 0 ? 100.0 * agreed / compared : unknown; }
};

enum class SuspectKind : std::uint8_t { Gain, Transform, Limit, ExternalTarget, Step, Blocked, SwitchedOff, Cost };

/// One curve in the plot of what gives a suspect away. A line has a gap at each NaN, and a dot there is left out.
/// Along x is the MV's move for a gain, the CV's level for a transform, the cost for a cost, and else an interval.
struct EvidenceCurve {
    enum class Meaning : std::uint8_t {
        Recorded,     ///< dots within the suspect's period
        OtherTimes,   ///< dots outside it
        Target,       ///< as recorded
        MemberTarget, ///< that of `mv`, one of a group, in percent of its range in the record
        Move,         ///< as recorded
        OptimalShare, ///< the percentage of intervals whose prices have the right signs
        LowLimit,
        HighLimit,
        OnFile,
        Proposed,
        Inferred, ///< the target, wherever a constraint was inferred
    };

    Meaning meaning = Meaning::Recorded;
    std::vector<double> x;
    std::vector<double> y;
    int mv = 0;
};

/// What was found out about a suspect. Each kind uses only some of the members.
struct SuspectFigures {
    /// A gain's or transform's factor, a step's size, or an external target, which is unknown if it has several levels.
    double amount = unknown;
    double low = -infinity; ///< with `high`, the limits that are missing, or the range in which a cost lies
    double high = infinity;
    int mv = 0; ///< of a gain
    Transform transform;
    std::vector<VariableRef> group;    ///< the variables that were switched off together
    std::optional<int> intervalsInAll; ///< the most that it lasted, if it came and went within its period
    std::optional<SuspectKind> rival;  ///< a limit or an external target that would give the same record
};

struct Suspect {
    SuspectKind kind = SuspectKind::Gain;
    VariableRef variable;
    Period period;
    SuspectFigures figures;
    std::vector<SettingChange> settings; ///< for `amend`, or a what-if's amendments
    /// The fit without and with the settings. Whatever the other suspects explain is allowed for in both.
    Fit before;
    Fit after;
    std::vector<EvidenceCurve> evidence;
};

struct Diagnosis {
    Fit fit;                       ///< of the model on file
    Fit mended;                    ///< with every suspect's settings
    std::vector<Suspect> suspects; ///< most telling first
    std::vector<int> untestedCvs;  ///< those without the tags that it takes to test their gains and transforms
};

/// `actual` may have any source, and its reconciliation is used if it has one. Throws InputError unless the history has
/// the targets that reconciling needs.
Diagnosis diagnose(const Scenario& actual, Progress& progress);
/// The diagnosis's `fit` alone, which is far quicker.
Fit fitOf(const Scenario& actual, Progress& progress);

} // namespace shadowpair
