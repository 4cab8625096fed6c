#pragma once

namespace shadowpair::history {

/// The constants that decide what reconciling finds. None has units.
struct ReconcilingOptions {
    // Precision.

    /// A figure is trusted to this share of its terms. Historians store single precision, and so do many controllers.
    double finestShare = 4e-7;
    /// Samples are on one straight line if they are within this many roundings of it.
    double straightWithin = 2.5;
    /// A bend of fewer roundings than this is what rounding makes of a smooth curve, and shows no compression.
    double leastBend = 20;
    /// A historian's width is a small share of a variable's range. Bends of more than this share are the plant's jumps.
    double widestShare = 0.1;
    /// A tag needs this many straight stretches for its own estimate, or a third as many if it moves in nothing else.
    /// With fewer, a plant's jumps would pass for bends.
    int fewestStretches = 12;
    /// A tag is compressed if this share of its moving samples lies on straight stretches of three or more intervals.
    double leastShareStraight = 0.1;
    /// A record is compressed if this many of its variables are. One or two may be drawn straight by a calculation.
    int fewestCompressed = 3;
    /// A CV's usual residual is read off at this quantile, which the few intervals that show a wrong gain don't reach.
    double usualResidualQuantile = 0.8;
    /// It may widen the prediction's compression this many times. Any more is the model's fault, and not the
    /// historian's.
    double mostWidening = 6;
    /// The residuals that a correction leaves may show the noise to be as little as this share of its estimate.
    double mostNarrowing = 0.3;
    /// It takes this many residuals to show that, and their size is read off at this quantile.
    int fewestForScale = 50;
    double scaleQuantile = 0.95;
    /// A wrong gain spoils only its own CV. So tags count as read apart if more CVs than this show it, or more than one
    /// of a small controller's.
    int mostWrongRows = 2;
    /// A disturbance's usual change over a few intervals is read off at this quantile.
    double driftQuantile = 0.9;
    /// Tags on a grid are stamped at their own seconds, so they are apart by at least this share of an interval.
    double leastTimingOnGrid = 0.1;

    // The active set.

    /// A distance within this many precisions may be no distance. Precisions are estimates, good to about a factor
    /// of 2.
    double tolerance = 2.5;
    /// A distance beyond the tolerance weighs this much more, so that no chain of near limits outweighs a far one.
    double farWeight = 1e3;
    /// Added to each near distance, in tolerances, so that of two limits that are both hit the more precise tag's wins.
    double tieBreak = 0.02;

    // The search.

    /// Each parameter must mend this share of the sampled intervals, and at least `leastPrice` of them.
    double priceShare = 0.01;
    double leastPrice = 5;
    /// An exact record has no misfits by chance, so there a parameter need mend only this many intervals.
    double exactPrice = 2;
    /// A suspect must also mend this share of what would be left unexplained without it.
    double leastShareMended = 0.15;
    /// A model that fits this share of a record lacks nothing that acts throughout.
    double mostOfRecord = 0.9;
    /// A wrong cost spoils a whole vertex for as long as it lasts, and a small change of one can excuse any near tie.
    /// So it has the price of this many parameters.
    double parametersOfCost = 3;
    /// This is the price of each parameter in a CV's row. One wild residual is worth about as much.
    double priceInRow = 6;
    /// That a gain changed within the record counts as this many parameters.
    double parametersOfChangePoint = 0.6;
    /// A row that spans an edit has errors that no other row shares, and so counts this many times.
    double weightOfEdit = 2;
    /// Where several gains would do, the least change is likeliest. So doubling a gain counts this much of a parameter.
    double parametersOfChange = 0.25;
    /// A correction that lowers the loss by this much, though by less than its price, is tried on the contradictions.
    double leastFallInRow = 2;
    /// Rounding is not quite independent of the moves, and can pass for a correction that removes less of the loss.
    double leastSlightShare = 0.08;
    /// A row whose residuals all stay within this share of their noise is right.
    double leastResidual = 0.8;
    /// A correction of a CV's row must mend this share of its wild residuals.
    double leastShareOfRow = 0.6;
    /// A value follows its target, so a tag that is read a little late looks like a gain that is a little off. In a
    /// compressed record, where that can't be seen, a gain must differ by this share.
    double leastGainChange = 0.15;
    /// A transform may change a gain by this factor, which other units can take. Any more is a failed regression.
    double steepestTransform = 1e4;
    /// An engineering limit lies within this share of the operator's range from that side's limit. A level further in
    /// is likelier an external target, though the two can give the same record.
    double outerShare = 0.35;
    /// A target lies flat if it stays within its tolerance for this many times as long as it usually does.
    double flatFactor = 6;

    // These bound the work, whatever the history's length and the controller's size.

    int mostFitIntervals = 600;
    int mostResidualIntervals = 3000;
    int mostRounds = 12;
    int trialsInRound = 10;
    int mostFaintCorrections = 3;
    int mostRivals = 4;
    int intervalsInTrial = 64;
    int mostGainsInRow = 3;
};

inline constexpr ReconcilingOptions options;

} // namespace shadowpair::history
