#pragma once

// What each limit that held a controller back over a period is worth.
//
// An interval is solved as it was and again with one limit eased, with step limits lifted in both. Where a period has
// more intervals than a fixed budget allows, evenly spaced ones stand for the rest: see constraints/trials.h.

#include "core/analysis/cost_basis.h"

namespace shadowpair {

/// The low or high limit of an MV or CV.
struct LimitRef {
    VariableRef variable;
    Side side = Side::High;

    Signal signal() const { return {side == Side::Low ? Field::Low : Field::High, variable}; }
    /// Returns the sign of a change that eases the limit.
    int outward() const { return side == Side::Low ? -1 : 1; }

    auto operator<=>(const LimitRef&) const = default;
};

struct LimitHours {
    LimitRef limit;
    double hours = 0;
};

struct Constraint {
    LimitRef limit;
    std::vector<Period> active;
    double activeHours = 0;
    double meanShadowPrice = unknown; ///< while it was active, at the LP's costs

    double relief = 0; ///< a usual step, in engineering units
    /// What easing it by `relief` throughout would have saved. It is unset if no interval could be solved both ways.
    std::optional<double> worth;
    double uncostedHours = 0;     ///< in which a value was bad, or the LP had no optimum
    double giveUpHours = 0;       ///< in which the relief would also have spared a give-up
    std::vector<LimitHours> next; ///< the limits that would then have bound in its place, longest first

    std::optional<double> onFile; ///< unset if the controller's file has no such limit
    double tighterHours = 0;
    double tightest = unknown;         ///< the tightest value in force, if that was tighter than on file
    std::optional<double> tighterCost; ///< against the value on file
};

struct ConstraintLog {
    Period period;
    std::vector<Constraint> constraints; ///< by worth, and those without one by their hours
    std::optional<double> tighterCost;   ///< see `costOfTighterLimits`
    CostBasis basis;
    double analysedHours = 0;
    int samplesOfEach = 0; ///< the most intervals that one figure of worth rests on, while its limit was active
};

/// The run must cover the period.
ConstraintLog findConstraints(const Run& run, Period period, Progress& progress);

/// Returns what would have been saved with every limit that was tighter than on file put back at once. It is never
/// negative, since a give-up is no gain, and it is unset if it can't be worked out.
std::optional<double> costOfTighterLimits(const Run& run, Period period, Progress& progress);

/// Why one limit was active.
struct ConstraintReasons {
    /// A part of the mean shadow price. A CV's comes from the free MVs. An MV's comes from its own cost, and from the
    /// constrained CVs that it moves.
    struct PriceTerm {
        VariableRef variable;
        double mean = 0;
    };
    /// Another limit, with the percentage of time that it was active while this one was, and while this one wasn't.
    struct Companion {
        LimitRef limit;
        double percentWith = 0;
        double percentWithout = 0;
    };

    std::vector<PriceTerm> terms;      ///< largest first
    std::vector<Companion> companions; ///< those whose two shares differ most come first
};

/// `constraint` is one of the log's, and the log is of this run.
ConstraintReasons reasonsFor(const Constraint& constraint, const ConstraintLog& log, const Run& run,
                             Progress& progress);

struct Benefit {
    double relief = 0;
    double saving = 0;
};

/// Returns what easing the limit by more or less would have saved: from no relief to eight usual steps, or as far as
/// the value on file if that is further. It is empty if the constraint has no worth.
std::vector<Benefit> benefitCurveOf(const Constraint& constraint, const ConstraintLog& log, const Run& run,
                                    Progress& progress);

} // namespace shadowpair
