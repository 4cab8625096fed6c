#pragma once

// What easing limits would have saved, by solving again.
//
// A trial's intervals are given in strata, such as those in which its limit was active and the rest. Of each stratum,
// every 2^k-th interval is solved, for the least k that keeps within the number of samples, and the sums are scaled up
// to the stratum's hours. Powers of two let trials share their intervals, each of which is read and solved only once.

#include "core/analysis/constraints.h"

namespace shadowpair::analysis {

/// Moves the limit in force outward, and an engineering limit along with it.
struct Easing {
    LimitRef limit;
    double by = 0;
    std::vector<double>
        asFarAs; ///< for each revision, in place of `by`; a limit that is looser than this stays as it is
};

struct Trial {
    std::vector<Easing> easings;
    std::vector<std::vector<Period>> strata;
};

struct TrialResult {
    double saving = 0;
    double hours = 0;
    double uncostedHours = 0;
    double giveUpHours = 0;
    std::map<LimitRef, double> hoursOfNext;
    bool costed = true; ///< false if nothing of the first stratum could be

    std::optional<double> savingIfCosted() const { return costed ? std::optional(saving) : std::nullopt; }
};

/// Returns the most samples that each stratum may have, so that this many trials of a controller take about a second.
int samplesForEachOf(int trials, const Controller& model);

/// The results are the same on any number of threads.
std::vector<TrialResult> runTrials(std::span<const Trial> trials, int samples, const Scenario& replay,
                                   Progress& progress);

/// Returns the limit that an MV or CV in this state rests on, if it is a low or high one. Where the two are equal, the
/// sign of the shadow price tells which binds. A ramp's balance is no limit.
std::optional<LimitRef> limitOfMv(int mv, MvState state, double shadowPrice);
std::optional<LimitRef> limitOfCv(int cv, CvState state, double shadowPrice, const Controller& model);

/// Returns the intervals of `whole` that are in none of the periods, which are in order and inside it.
std::vector<Period> complementOf(std::span<const Period> periods, Period whole);

} // namespace shadowpair::analysis
