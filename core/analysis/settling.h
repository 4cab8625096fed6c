#pragma once

// What a what-if is worth once the plant has followed it.
//
// A largest step caps one interval's move, and with it the change in the objective. The settled figure compares the
// same two runs with every MV's and CV's step limit lifted in both. Where the MVs stood then cancels out, unless they
// pay for moving or the runs differ in their costs or in which MVs serve.

#include "core/history/analysis.h"
#include "core/history/scenario.h"
#include "core/history/snapshot.h"

namespace shadowpair {

bool hasStepLimits(const Controller& controller);
/// In its model, history or overrides.
bool hasStepLimits(const Scenario& scenario);
Controller withStepsLifted(Controller controller);
/// The scenario must solve the LP: see `replayOf`.
Scenario withStepsLifted(Scenario scenario);

/// Whether it changes a cost, so that the two objectives are in different prices and their difference is no saving.
bool changesPrices(const Case& whatIf);

/// The objective with a change less that without, in the controller's currency. Below 0 is a saving.
struct ObjectiveChange {
    double stepped = unknown; ///< in one interval
    double settled = unknown;
    bool unbounded = false; ///< only step limits bound the LP, so nothing settles

    /// By enough to be worth a word.
    bool differs() const;
    /// The settled figure if there is one.
    double best() const { return std::isnan(settled) ? stepped : settled; }
};

struct IntervalChange {
    ObjectiveChange change;
    Snapshot without; ///< with step limits lifted, as is `with`
    Snapshot with;
};

IntervalChange changeAt(const Scenario& without, const Scenario& with, int interval);

/// Two analyses of the same intervals.
struct AnalysisPair {
    const Analysis& without;
    const Analysis& with;
};

struct PeriodChange {
    ObjectiveChange mean;
    int compared = 0;       ///< intervals with an answer in both runs
    int unbounded = 0;      ///< those of them that don't settle, and count with their stepped figure
    int relaxedWithout = 0; ///< those of them with a give-up, once settled
    int relaxedWith = 0;
};

/// Without step limits, `settled` is the same pair as `stepped`.
PeriodChange changeOver(Period period, AnalysisPair stepped, AnalysisPair settled);
/// Analyses the two scenarios again with their step limits lifted, if they have any.
PeriodChange changeOver(const Scenario& without, const Scenario& with, AnalysisPair stepped, Progress& progress);

/// Such as "The cost falls by 7.85 $/h once settled; in one interval, under step limits, it falls by 4.49 $/h."
/// Empty if it is not known.
std::string objectiveChangeWords(const ObjectiveChange& worth, std::string_view currency);
/// The total and the mean over intervals of this length, and the time with a give-up if that changes.
std::string objectiveChangeWords(const PeriodChange& worth, Time step, std::string_view currency);

} // namespace shadowpair
