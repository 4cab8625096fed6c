#pragma once

#include "core/history/analysis.h"

#include <array>

namespace shadowpair {

struct LabelCount {
    Label label;
    int count = 0;
};

struct CvTally {
    int constrained = 0;
    int belowLow = 0;
    int aboveHigh = 0;
    double meanPrice = unknown; ///< over the intervals in which it is constrained and priced
};

/// Counts of a period's intervals, by what became of them.
struct Tally {
    int total = 0;
    int analysed = 0;
    int controllerOff = 0;
    int skipped = 0;
    int relaxed = 0;
    int degenerate = 0;
    int wronglyPriced = 0;
    double meanObjective = unknown;
    std::vector<std::vector<LabelCount>> mvs; ///< most frequent first
    std::vector<CvTally> cvs;
    std::vector<std::pair<Obstacle, int>> obstacles; ///< most frequent first
    std::map<Unresolved, int> unresolved;            ///< by reason
    int doubtful = 0;
    int tied = 0;                             ///< intervals whose pairs rest on a tie
    std::map<VariableRef, int> doubts;        ///< by the variable that fits worst
    std::map<VariableRef, int> missedTargets; ///< intervals in which each external target is given up

    /// Returns a count as a percentage of the analysed intervals.
    double percent(int intervals) const { return analysed == 0 ? 0 : 100.0 * intervals / analysed; }
    int countOf(int mv, Label label) const;
    int timesGivenUp(Label limit) const;
    /// Returns the limits that are ever given up: in CV order, high before low, and then the external targets.
    std::vector<Label> givenUp() const;
};

Tally tally(const Analysis& analysis, Period period, const Controller& controller);

/// Counts of an MV's intervals.
struct MvShares {
    std::optional<int> onIntent; ///< none if the MV has no ideal labels
    int atOwnLimit = 0;
    int outOfService = 0;
};

MvShares sharesOf(const Tally& counts, int mv, const Controller& controller);

/// Returns the percentage of time that would have to change labels to turn an MV's one tally into the other.
double shiftBetween(const Tally& a, const Tally& b, int mv);

/// A row of the paper's table: S1, S2 and S3, then S∞ if the current label is none of those.
using TableRow = std::array<std::optional<LabelCount>, 4>;

TableRow tableRow(const Tally& counts, int mv, std::optional<Label> current);

} // namespace shadowpair
