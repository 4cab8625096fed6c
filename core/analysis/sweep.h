#pragma once

// Parametric LP and ranging: one cost or limit is varied while all else stays the same.

#include "core/analysis/settling.h"
#include "core/history/progress.h"
#include "core/pairing/explanation.h"

namespace shadowpair {

struct Range {
    double from = -infinity;
    double to = infinity;
};

/// A stretch with one vertex and one set of labels, along which the objective is a straight line.
struct SweepSegment {
    Range range;
    SolveStatus status = SolveStatus::Optimal;
    std::vector<Label> labels; ///< empty without an optimum
    std::vector<GivenUpLimit> givenUp;
    bool sameVertex = false; ///< the vertex is that of the segment before, and only the pairing flipped
    double objectiveFrom = unknown;
    double objectiveTo = unknown;
};

struct Sweep {
    VariableRef variable;
    Field field = Field::Cost;
    std::vector<SweepSegment> segments;
    std::optional<double> cutAt; ///< where the range was cut, because the setting can go no further
    bool ignored = false;        ///< the LP ignores the setting, by its rank or because the variable is out of service
};

/// The settings of a variable that are worth offering: those that can always be swept, and the others that it has.
std::vector<Field> sweptFields(const Controller& controller, VariableRef variable);

/// The values that a setting can take. A limit stops at its opposite, or on a ramp at a slope of 0.
Range allowedRange(const Controller& controller, VariableRef variable, Field field);

/// `field` is a cost, a limit, an external target or its range, or a largest step. The range is cut where a limit would
/// cross its opposite. Throws InputError.
Sweep sweep(const Controller& controller, VariableRef variable, Field field, Range range, Progress& progress);

/// A sweep with and without step limits.
struct SettledSweep {
    enum class Outcome : std::uint8_t {
        Alike,           ///< lifting the step limits makes no noticeable difference
        Unbounded,       ///< without step limits there is no optimum anywhere in the range
        PartlyUnbounded, ///< without step limits there is none in part of the range
        Apart,           ///< the objective changes by noticeably different amounts: see `gap`
    };
    /// The move of the setting, from its present value to a breakpoint, over which the two sweeps differ most.
    struct Gap {
        double from = 0;
        double to = 0;
        ObjectiveChange change{0, 0};
    };

    Sweep stepped;
    Sweep settled; ///< the same as `stepped` if the setting is itself a step, or if nothing settles
    Outcome outcome = Outcome::Alike;
    Gap gap;

    bool differs() const { return outcome == Outcome::PartlyUnbounded || outcome == Outcome::Apart; }
};

SettledSweep settledSweep(const Controller& controller, VariableRef variable, Field field, Range range,
                          Progress& progress);

/// A finite range around the present value that shows its nearest breakpoints.
Range suggestRange(const Controller& controller, VariableRef variable, Field field, Progress& progress);

/// How far one setting can go from its present value.
struct Ranging {
    VariableRef variable;
    Field field = Field::Cost;
    double value = 0;
    Range optimum;          ///< the optimum stays put, or for a limit the shadow price stays valid
    Range pairing;          ///< the labels stay as they are
    double price = unknown; ///< a limit's shadow price
};

/// Ranges each cost, and then each active limit. The list is empty if there is no optimum.
std::vector<Ranging> findRanges(const Controller& controller, Progress& progress);

} // namespace shadowpair
