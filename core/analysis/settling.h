#pragma once

// Where the plant settles once it has followed its targets.
//
// A step limit caps one interval's move, and with it any change in the objective. A settled figure compares two runs
// with every MV's and CV's step limit lifted in both. Where the MVs stood then cancels out, unless they pay for moving
// or the runs differ in which MVs serve.

#include "core/history/scenario.h"

namespace shadowpair {

bool hasStepLimits(const Controller& controller);
/// Whether the model, the history or the case gives any variable a step limit.
bool hasStepLimits(const Scenario& scenario);
Controller withStepsLifted(Controller controller);
/// The scenario must solve the LP: see `replayOf`.
Scenario withStepsLifted(Scenario scenario);

/// The cost with a change less that without it, in the controller's currency. Below 0 is a saving.
struct ObjectiveChange {
    double stepped = unknown; ///< in one interval
    double settled = unknown;
    bool unbounded = false;   ///< only step limits bound the LP, so nothing settles
    bool costsDiffer = false; ///< the two objectives are in different units, so their difference is no saving
    Valuation valuation = Valuation::LpCosts;

    /// Whether the two figures are far enough apart to be worth a word.
    bool differs() const;
    /// The settled figure if there is one, and otherwise one interval's.
    double best() const { return std::isnan(settled) ? stepped : settled; }
};

/// `with - without`, but 0 where that is only rounding.
double objectiveDifference(double without, double with);

} // namespace shadowpair
