#pragma once

// A CV's residual, target - prediction - G·(MV targets - MV values), is zero when its row is right.
//
// Each correction of a row is a weighted linear regression. With z for a residual over its noise, the row takes the
// correction, or none, with the least
//
//     Σ [ ln(1 + z²) up to the tolerance ] / L  +  Σ [ the rest of ln(1 + z²) ]  +  a price for each parameter.
//
// The logarithm lets a few wild intervals count for little. Within the tolerance, L neighbouring residuals share one
// error of rounding or compression, so they count once. No such error goes beyond the tolerance, so there each counts.
// A row that spans an edit shares no error either, and weighs more.

#include "core/history/reconciliation/proposals.h"

#include <Eigen/Core>

namespace shadowpair::history {

struct RowCorrection {
    InferredSetting setting;
    double parameters = 0;
    Eigen::ArrayXd residuals; ///< These are what it leaves, in units of their noise.
    bool slight = false;      ///< It rests on residuals that are all within the tolerance.
};

/// One CV's residuals, in the sample's rows in which they are known, and the corrections that have been proposed.
struct RowFit {
    /// `onFile` is the revision that is in force in these intervals.
    RowFit(const Misfits& misfits, const Controller& onFile, Period intervals, int index);

    bool hasPredictions() const { return (spansEdit == 0).any(); }
    /// Returns the figures of a column in those rows.
    Eigen::ArrayXd columnOf(const Matrix& figures, int which) const;
    /// Returns what a change of one gain takes off each residual.
    Eigen::ArrayXd effectOf(int mv, double change) const;
    /// Keeps a correction that leaves these residuals, unless they show it to be no finding.
    void propose(const InferredSetting& setting, double parameters, const Eigen::ArrayXd& corrected);

    const Misfits& context;
    const RecordSample& sample;
    const Controller& model;
    Period period;
    int cv;
    int column;
    bool timed;               ///< The tags are read at different moments.
    bool onlyRounded = false; ///< They are read together, and none of this row's is compressed.
    std::vector<int> rows;
    Eigen::ArrayXd spansEdit; ///< This is 1 for a row that spans an edit, and otherwise 0.
    Eigen::ArrayXd noise;
    Eigen::ArrayXd residuals; ///< These are in units of their noise.
    std::vector<RowCorrection> corrections;
};

/// Returns Σ ln(1 + z²).
inline double spreadOf(const Eigen::ArrayXd& residuals) {
    return residuals.square().log1p().sum();
}

/// Each gain on file is tried alone, throughout and from some time on. Then the MV that explains the most is added,
/// again and again.
void proposeGains(RowFit& row);
/// Fits T(target) - T(prediction) = G·moves, where T is a logarithm, or is straight between a few knots.
void proposeTransforms(RowFit& row);

} // namespace shadowpair::history
