#pragma once

// Why a model doesn't reproduce its controller's record.

#include "core/history/reconciliation.h"

namespace shadowpair {

/// How far a model reproduces a record: its optimum is the record's, and the CVs' residuals vanish, to within the tags'
/// precisions. A long history is sampled.
struct Fit {
    int compared = 0;
    int agreed = 0;

    bool testsGains = true;         ///< false if the record has neither the predictions nor the edits to test any gain
    std::vector<VariableRef> worst; ///< those that most often fit worst, the commonest first

    /// NaN if nothing could be compared.
    double percent() const { return compared > 0 ? 100.0 * agreed / compared : unknown; }
};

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
    };

    Meaning meaning = Meaning::Recorded;
    std::vector<double> x;
    std::vector<double> y;
    int mv = 0;
};

struct Suspect : InferredSetting {
    /// The fit without and with the settings. Whatever the other suspects explain is allowed for in both.
    Fit before;
    Fit after;
    std::vector<EvidenceCurve> evidence;
};

struct Diagnosis {
    Fit fit;                       ///< of the model on file
    Fit mended;                    ///< with every suspect's settings
    std::vector<Suspect> suspects; ///< most telling first
    bool lacksVertices = false;    ///< see Reconciliation::lacksVertices
    std::vector<int> untestedCvs;  ///< those whose gains neither a prediction nor an edit has tested
};

/// `actual` may have any source, and its reconciliation is used if it has one. Throws InputError unless the history has
/// the targets that reconciling needs.
Diagnosis diagnose(const Scenario& actual, Progress& progress);
/// The diagnosis's `fit` alone, which is far quicker.
Fit fitOf(const Scenario& actual, Progress& progress);

} // namespace shadowpair
