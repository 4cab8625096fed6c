// Corrections of one or a few gains in a CV's row.

#include "core/history/reconciliation/options.h"
#include "core/history/reconciliation/proposals/row_fit.h"
#include "core/history/reconciliation/statistics.h"

#include <Eigen/Cholesky>

namespace shadowpair::history {
namespace {

using Eigen::ArrayXd;
using Eigen::MatrixXd;
using Eigen::VectorXd;

/// Returns an MV's moves, in units of the residual's noise. One within the MV's own tolerance could be all error,
/// which would explain the residual that it causes by a gain of 0, so it counts as none.
ArrayXd regressorOf(const RowFit& row, int mv) {
    const ArrayXd moves = row.columnOf(row.sample.moves, mv);
    return (moves.abs() > options.tolerance * row.columnOf(row.sample.noise, mv)).select(moves / row.noise, 0);
}

/// A gain that is not on file is measured against the CV's own moves, wherever it acts.
bool isPlausibleGain(const RowFit& row, int mv, double change) {
    if (const double onFile = row.model.gains(row.cv, mv); row.onlyRounded || onFile != 0)
        return row.onlyRounded || std::abs(change / onFile) >= options.leastGainChange;
    const ArrayXd effects = row.effectOf(mv, change).abs();
    const ArrayXd moves =
        row.columnOf(row.sample.moves, row.column).abs().max(row.columnOf(row.sample.carried, row.column).abs());
    return (effects > 1).select(effects - options.leastGainChange * moves / row.noise, 0).sum() > 0;
}

InferredSetting gainSetting(const RowFit& row, const std::vector<int>& mvs, const VectorXd& changes, Period period) {
    InferredSetting setting{SuspectKind::Gain, {Kind::Cv, row.cv}, period};
    for (int i = 0; i < count(mvs); ++i) {
        const double onFile = row.model.gains(row.cv, mvs[i]);
        // Its last digit must change no residual by more than a fraction of its noise.
        const double near = 1 / (4 * regressorOf(row, mvs[i]).abs().maxCoeff());
        const double factor = onFile == 0 ? 1 : plainestNear(1 + changes[i] / onFile, near / std::abs(onFile));
        const double gain = onFile == 0 ? plainestNear(changes[i], near) : onFile * factor;
        setting.figures.gains.emplace_back(mvs[i], gain);
        setting.settings.push_back(
            row.context.change({onFile == 0 ? Field::Gain : Field::GainMultiplier, {Kind::Cv, row.cv}, mvs[i]},
                               onFile == 0 ? gain : factor, period));
    }
    return setting;
}

void proposeChanges(RowFit& row, const std::vector<int>& mvs, const VectorXd& changes, Period rows) {
    ArrayXd left = row.residuals;
    const bool throughout = rows.length() == count(row.rows);
    double parameters = throughout ? 0 : options.parametersOfChangePoint;
    for (int i = 0; i < count(mvs); ++i) {
        if (!isPlausibleGain(row, mvs[i], changes[i]))
            return;
        left.segment(rows.first, rows.length()) -= row.effectOf(mvs[i], changes[i]).segment(rows.first, rows.length());
        // A gain that is missing is one more thing to believe, and so is one that is several times what is on file.
        parameters +=
            1 + std::min(1.0, options.parametersOfChange * std::abs(changes[i] / row.model.gains(row.cv, mvs[i])));
    }
    Period period = row.context.periodOf(row.rows[rows.first], row.rows[rows.end - 1]);
    period = {rows.first == 0 ? row.period.first : period.first,
              rows.end == count(row.rows) ? row.period.end : period.end};
    row.propose(gainSetting(row, mvs, changes, period), parameters, left);
}

/// One gain may have changed within the record, so that it is wrong only before some row, or only from there on.
void proposeChangePoints(RowFit& row, int mv, const VectorXd& moves) {
    const int rows = count(row.rows);
    for (const bool fromEnd : {true, false}) {
        double products = 0;
        double squares = 0;
        std::tuple<double, int, double> best{0, 0, 0};
        for (int taken = 1; taken < rows; ++taken) {
            const int i = fromEnd ? rows - taken : taken - 1;
            products += moves[i] * row.residuals[i];
            squares += moves[i] * moves[i];
            if (squares > 0 && products * products / squares > std::get<0>(best))
                best = {products * products / squares, taken, products / squares};
        }
        if (const auto [explained, length, change] = best; length > 0)
            proposeChanges(row, {mv}, VectorXd::Constant(1, change),
                           fromEnd ? Period{rows - length, rows} : Period{0, length});
    }
}

} // namespace

void proposeGains(RowFit& row) {
    const Period all{0, count(row.rows)};
    MatrixXd regressors(row.rows.size(), row.model.mvs.size());
    for (int mv = 0; mv < count(row.model.mvs); ++mv)
        regressors.col(mv) = regressorOf(row, mv);
    const MatrixXd products = regressors.transpose() * regressors;
    const VectorXd withResiduals = regressors.transpose() * row.residuals.matrix();
    const int likeliest = std::ranges::max(firstIndices(count(row.model.mvs)), {}, [&](int mv) {
        return products(mv, mv) > 0 ? withResiduals[mv] * withResiduals[mv] / products(mv, mv) : 0;
    });
    for (int mv = 0; mv < count(row.model.mvs); ++mv)
        if (products(mv, mv) > 0 && row.model.gains(row.cv, mv) == 0) {
            // Of many gains that might have appeared at some time, one would excuse any stretch of a historian's
            // errors.
            if (row.onlyRounded || mv == likeliest)
                proposeChangePoints(row, mv, regressors.col(mv));
        } else if (products(mv, mv) > 0) {
            proposeChanges(row, {mv}, VectorXd::Constant(1, withResiduals[mv] / products(mv, mv)), all);
            proposeChangePoints(row, mv, regressors.col(mv));
            // Errors of timing go with the moves and bias a regression, but a row that spans an edit has none.
            if (const ArrayXd atEdits = regressors.col(mv).array() * row.spansEdit; row.timed && (atEdits != 0).any())
                proposeChanges(row, {mv},
                               VectorXd::Constant(1, (atEdits * row.residuals).sum() / atEdits.square().sum()), all);
        }
    for (std::vector<int> chosen; count(chosen) < options.mostGainsInRow;) {
        std::tuple<double, std::vector<int>, VectorXd> best{0, {}, {}};
        for (int mv = 0; mv < count(row.model.mvs); ++mv) {
            if (products(mv, mv) == 0 || std::ranges::count(chosen, mv) > 0)
                continue;
            std::vector<int> mvs = chosen;
            mvs.push_back(mv);
            const VectorXd changes = MatrixXd(products(mvs, mvs)).ldlt().solve(VectorXd(withResiduals(mvs)));
            if (const double explained = changes.dot(withResiduals(mvs)); explained > std::get<0>(best))
                best = {explained, mvs, changes};
        }
        if (std::get<0>(best) == 0)
            return;
        chosen = std::get<1>(best);
        proposeChanges(row, chosen, std::get<2>(best), all);
    }
}

} // namespace shadowpair::history
