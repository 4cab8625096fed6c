#pragma once

#include "core/history/interval_reader.h"
#include "core/pairing/label.h"
#include "core/pairing/unresolved.h"

namespace shadowpair {

/// What became of an interval. A history has few different ones, so intervals share them.
struct Outcome {
    std::vector<Label> labels; ///< empty unless analysed
    std::vector<CvState> cvs;
    bool degenerate = false;
    bool wronglyPriced = false; ///< see `wronglyPriced` in pairing.h
    bool controllerOff = false;
    std::optional<Unresolved> whyUnresolved;
    std::optional<Obstacle> obstacle;
    std::vector<GivenUpLimit> missed; ///< see ActiveSet::missed
    std::optional<VariableRef> doubt; ///< the variable that fits worst, if a reconciled record contradicts the labels
    bool tied = false;                ///< other pairs have the same total penalty

    std::vector<GivenUpLimit> givenUpLimits() const { return givenUpLimitsOf(cvs, missed); }
    bool relaxed() const { return !missed.empty() || std::ranges::any_of(cvs, isGivenUp); }
    bool analysed() const { return !controllerOff && !obstacle; }
    bool operator==(const Outcome&) const = default;
};

/// The outcome of every interval in a period. It is the same on any number of threads.
struct Analysis {
    /// Intervals with the same outcome and the same shadow prices.
    struct Run {
        Period period;
        int outcome = 0;
        /// Where its shadow prices start in `prices`: the λ of each constrained CV, and then the μ of each MV at its
        /// own limit. An unresolved outcome has none.
        std::int64_t firstPrice = 0;
    };

    Period period;
    std::vector<Outcome> outcomes;
    std::vector<Run> runs;
    std::vector<float> prices;
    std::vector<double> objectives; ///< for each interval of the period; NaN where there is none
    std::vector<double> spending;   ///< the same in prices, only for a replay that has them: see `spendingAfter`

    /// Returns the runs that overlap a period.
    std::span<const Run> runsIn(Period part) const;
    const Outcome& outcomeAt(int interval) const { return outcomes[runsIn({interval, interval + 1}).front().outcome]; }
};

Analysis analyse(const Scenario& scenario, Period period, Progress& progress);
/// Analyses the whole history, but takes its first `unchanged` intervals from an earlier analysis of it.
Analysis analyseOnward(const Scenario& scenario, const Analysis& earlier, int unchanged, Progress& progress);

/// How two analyses of the same intervals compare.
struct Agreement {
    int compared = 0; ///< intervals that both analysed
    int agreed = 0;   ///< compared intervals with the same labels and give-ups
    std::vector<Period> disagreements;
};

Agreement compare(const Analysis& a, const Analysis& b);
/// Compares a reconciled analysis with its own record. It agrees wherever it is not doubtful.
Agreement agreementWithRecord(const Analysis& reconciled);

} // namespace shadowpair
