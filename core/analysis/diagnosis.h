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

/// As in JSON, such as "external_target".
std::string_view suspectKindName(SuspectKind kind);

/// A plot of what gives a suspect away.
struct Evidence {
    enum class Style : std::uint8_t {
        Dots,     ///< of the record
        Line,     ///< of the record
        OnFile,   ///< what the model on file has, as a line
        Proposed, ///< what the proposal has, as a line
    };
    /// A line has a gap at each NaN, and a dot there is left out.
    struct Curve {
        std::string name;
        Style style = Style::Line;
        std::vector<double> x;
        std::vector<double> y;
    };

    bool overTime = false; ///< then x is the index of an interval
    std::string xTitle;
    std::string yTitle;
    std::vector<Curve> curves;
};

struct Suspect {
    SuspectKind kind = SuspectKind::Gain;
    VariableRef variable;
    Period period;
    std::string title;                   ///< a few words, such as "Reflux: a high limit of 52 t/h"
    std::string text;                    ///< whole sentences
    std::vector<SettingChange> settings; ///< for `amend`, or a what-if's amendments
    /// Without and with the settings. Whatever the other suspects explain is allowed for in both.
    Fit before;
    Fit after;
    Evidence evidence;
};

struct Diagnosis {
    Fit fit;                       ///< of the model on file
    Fit mended;                    ///< with every suspect's settings
    std::vector<Suspect> suspects; ///< most telling first
    Warnings notes;                ///< what could not be tested, or is left unexplained
};

/// `actual` may have any source, and its reconciliation is used if it has one. Throws InputError unless the history has
/// the targets that reconciling needs.
Diagnosis diagnose(const Scenario& actual, Progress& progress);
/// Its `fit` alone, which is far quicker.
Fit fitOf(const Scenario& actual, Progress& progress);

} // namespace shadowpair
