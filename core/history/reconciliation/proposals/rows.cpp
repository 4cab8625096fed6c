// A CV's residual, target - prediction - G·(MV targets - MV values), is zero when its row is right.
//
// Each correction of a row is a weighted linear regression. With z for a residual over its noise, the row takes the
// correction, or none, with the least
//
//     Σ [ ln(1 + z²) up to the tolerance ] / L  +  Σ [ the rest of ln(1 + z²) ]  +  a price for each parameter.
//
// The logarithm lets a few wild intervals count for little. Within the tolerance, L neighbouring residuals share one
// error of rounding or compression, so they count once. No such error goes beyond the tolerance, so there each counts.

#include "core/history/reconciliation/options.h"
#include "core/history/reconciliation/proposals.h"
#include "core/history/reconciliation/statistics.h"

#include <Eigen/Cholesky>

namespace shadowpair::history {
namespace {

using Eigen::ArrayXd;
using Eigen::MatrixXd;
using Eigen::VectorXd;

/// A transform is rarer than a wrong gain, so where either would do, it must cost a little more.
constexpr double logarithmParameters = 1.25;
constexpr double straightTransformParameters = 1.3;

struct RowCorrection {
    InferredSetting setting;
    double parameters = 0;
    ArrayXd residuals;   ///< These are what it leaves, in units of their noise.
    bool slight = false; ///< It rests on residuals that are all within the tolerance.
};

double spreadOf(const ArrayXd& residuals) {
    return residuals.square().log1p().sum();
}

/// Returns the correlation of each figure with the next.
double autocorrelation(const ArrayXd& figures) {
    const Eigen::Index pairs = figures.size() - 1;
    return std::fmax(0, (figures.head(pairs) * figures.tail(pairs)).sum() / figures.square().sum());
}

/// Corrects one CV's row, from the sample's rows in which its residual is known.
class RowFitter {
public:
    RowFitter(const Misfits& context, int cv)
        : m_context(context),
          m_sample(context.sample),
          m_model(context.scenario.model),
          m_cv(cv),
          m_column(m_sample.columnOf({Kind::Cv, cv})) {
        std::vector<VariableRef> terms{{Kind::Cv, cv}};
        for (int mv = 0; mv < count(m_model.mvs); ++mv)
            if (m_model.gains(cv, mv) != 0)
                terms.push_back({Kind::Mv, mv});
        m_onlyRounded = isOnlyRounded(*context.scenario.reconciliation, terms);
        for (int row = 0; row < m_sample.size(); ++row)
            if (isKnown(row) && !isTheWorseWitness(row))
                m_rows.push_back(row);
        m_spansEdit =
            ArrayXd::NullaryExpr(count(m_rows), [&](Eigen::Index i) { return m_sample.spansEdit[m_rows[i]]; });
        m_noise = columnOf(m_sample.noise, m_column);
        m_residuals = (columnOf(m_sample.moves, m_column) - columnOf(m_sample.carried, m_column)) / m_noise;
    }

    /// A row is tested by predictions, or by an edit that moves one of its MVs by more than the noise.
    bool isTested() const {
        return hasPredictions() || std::ranges::any_of(firstIndices(count(m_model.mvs)), [&](int mv) {
                   return (effectOf(mv, m_model.gains(m_cv, mv)).abs() > 1).any();
               });
    }

    /// Returns the best correction, if any lowers the loss. Its promise is by how much more than its price it does so.
    std::optional<Proposal> bestCorrection() {
        if (m_rows.empty() || m_residuals.abs().maxCoeff() <= options.leastResidual)
            return {};
        proposeGains();
        if (const Cv& cv = m_model.cvs[m_cv]; hasPredictions() && !cv.site.transform && !cv.ramp)
            proposeTransforms();
        if (m_corrections.empty())
            return {};
        measureNoise(std::ranges::min_element(m_corrections, {}, [](const RowCorrection& one) {
                         return spreadOf(one.residuals);
                     })->residuals);
        const auto objectiveOf = [&](const RowCorrection& one) {
            return lossOf(one.residuals) + options.priceInRow * one.parameters;
        };
        const RowCorrection& best = *std::ranges::min_element(m_corrections, {}, objectiveOf);
        double promise = lossOf(m_residuals) - objectiveOf(best);
        if (lossOf(m_residuals) - lossOf(best.residuals) < options.leastFallInRow)
            return {};
        // A historian's errors go with the moves, so within the tolerance they could be all that there is.
        if (!best.slight && m_residuals.abs().maxCoeff() <= options.tolerance * m_band)
            promise = std::min(promise, 0.0);
        // Where the MVs have moved in only one proportion, a wrong gain and a transform give the same record.
        InferredSetting setting = best.setting;
        for (const RowCorrection& other : m_corrections)
            if (other.setting.kind != setting.kind && objectiveOf(other) < objectiveOf(best) + options.priceInRow / 2)
                setting.figures.rival = other.setting.kind;
        return Proposal{setting, best.parameters, {}, promise};
    }

private:
    bool isKnown(int row) const {
        return std::isfinite(m_sample.residual(row, m_column)) && m_sample.noise(row, m_column) > 0;
    }

    /// An edit has two rows: its own interval, and then the one that spans it. The first is spoilt if tags are read
    /// apart, and the second if an upset comes at the same time.
    bool isTheWorseWitness(int row) const {
        if (m_sample.spansEdit[row])
            return !m_timed && isKnown(row - 1);
        return m_timed && row + 1 < m_sample.size() && m_sample.spansEdit[row + 1];
    }

    bool hasPredictions() const { return (m_spansEdit == 0).any(); }

    ArrayXd columnOf(const Matrix& figures, int column) const {
        return ArrayXd::NullaryExpr(count(m_rows), [&](Eigen::Index i) { return figures(m_rows[i], column); });
    }

    /// Returns an MV's moves, in units of the residual's noise. One within the MV's own tolerance could be all error,
    /// which would explain the residual that it causes by a gain of 0, so it counts as none.
    ArrayXd regressorOf(int mv) const {
        const ArrayXd moves = columnOf(m_sample.moves, mv);
        return (moves.abs() > options.tolerance * columnOf(m_sample.noise, mv)).select(moves / m_noise, 0);
    }

    /// Returns what a change of one gain takes off each residual, small moves included.
    ArrayXd effectOf(int mv, double change) const {
        const ArrayXd moves = columnOf(m_sample.moves, mv);
        return moves.isFinite().select(change * moves / m_noise, 0);
    }

    /// The precisions are estimates, so the residuals that the closest correction leaves set the scale of z, and L.
    /// Errors of timing follow the moves as a wrong gain would, so with those, nothing within the tolerance counts.
    void measureNoise(const ArrayXd& left) {
        if (left.size() >= options.fewestForBand && hasPredictions())
            m_band = std::clamp(quantileOver(count(m_rows), 0.95, [&](int i) { return std::abs(left[i]); }),
                                m_timed ? 1 : options.mostNarrowing, options.mostWidening);
        const double shared = autocorrelation(left.min(options.tolerance * m_band).max(-options.tolerance * m_band)) *
                              autocorrelation(m_residuals - left);
        m_weights = m_spansEdit.max(m_timed ? 0 : (1 - shared) / (1 + shared));
    }

    double lossOf(const ArrayXd& residuals) const {
        const ArrayXd losses = (residuals / m_band).square().log1p();
        const ArrayXd within = losses.min(std::log1p(options.tolerance * options.tolerance));
        return (m_weights * within + losses - within).sum();
    }

    static double wildIn(const ArrayXd& residuals) {
        return static_cast<double>((residuals.abs() > options.tolerance).count());
    }

    /// Keeps a correction that leaves these residuals, unless they show it to be no finding.
    void propose(const InferredSetting& setting, double parameters, const ArrayXd& residuals) {
        // A change within the noise may only have taken off a tag's own error, since that goes with its moves.
        const auto isClear = (residuals - m_residuals).abs() > 1;
        const ArrayXd left = isClear.select(residuals, m_residuals);
        // A few wild intervals, as when the controller's solver failed, are no evidence unless most are mended.
        const double wild = wildIn(m_residuals);
        if (!residuals.allFinite() || (count(m_rows) >= options.fewestForBand && 2 * wild < count(m_rows) &&
                                       wildIn(left) > (1 - options.leastShareOfRow) * wild))
            return;
        if (static_cast<double>(isClear.count()) > parameters)
            m_corrections.push_back({setting, parameters, left});
    }

    /// A gain that is not on file is measured against the CV's own moves, wherever it acts.
    bool isPlausible(int mv, double change) const {
        if (const double onFile = m_model.gains(m_cv, mv); m_onlyRounded || onFile != 0)
            return m_onlyRounded || std::abs(change / onFile) >= options.leastGainChange;
        const ArrayXd effects = effectOf(mv, change).abs();
        const ArrayXd moves = columnOf(m_sample.moves, m_column).abs().max(columnOf(m_sample.carried, m_column).abs());
        return (effects > 1).select(effects - options.leastGainChange * moves / m_noise, 0).sum() > 0;
    }

    bool isPlausible(const ArrayXd& slopes) const {
        return (slopes < options.steepestTransform && slopes > 1 / options.steepestTransform).all() &&
               (m_onlyRounded || (slopes - 1).abs().maxCoeff() >= options.leastGainChange);
    }

    void proposeGains(const std::vector<int>& mvs, const VectorXd& changes, Period rows) {
        ArrayXd left = m_residuals;
        const bool throughout = rows.length() == count(m_rows);
        double parameters = throughout ? 0 : 1;
        for (int i = 0; i < count(mvs); ++i) {
            if (!isPlausible(mvs[i], changes[i]))
                return;
            left.segment(rows.first, rows.length()) -= effectOf(mvs[i], changes[i]).segment(rows.first, rows.length());
            // A gain that is missing is one more thing to believe, and so is one that is several times what is on file.
            parameters +=
                1 + std::min(1.0, options.parametersOfChange * std::abs(changes[i] / m_model.gains(m_cv, mvs[i])));
        }
        Period period = m_context.periodOf(m_rows[rows.first], m_rows[rows.end - 1]);
        period = {rows.first == 0 ? 0 : period.first,
                  rows.end == count(m_rows) ? m_context.scenario.history->size() : period.end};
        propose(gainSetting(mvs, changes, period), parameters, left);
    }

    /// Each gain on file is tried alone. Then the MV that explains the most is added, again and again.
    void proposeGains() {
        const Period all{0, count(m_rows)};
        MatrixXd regressors(m_rows.size(), m_model.mvs.size());
        for (int mv = 0; mv < count(m_model.mvs); ++mv)
            regressors.col(mv) = regressorOf(mv);
        const MatrixXd products = regressors.transpose() * regressors;
        const VectorXd withResiduals = regressors.transpose() * m_residuals.matrix();
        for (int mv = 0; mv < count(m_model.mvs); ++mv)
            if (products(mv, mv) > 0 && m_model.gains(m_cv, mv) != 0) {
                proposeGains({mv}, VectorXd::Constant(1, withResiduals[mv] / products(mv, mv)), all);
                proposeChangePoints(mv, regressors.col(mv));
            }
        for (std::vector<int> chosen; count(chosen) < options.mostGainsInRow;) {
            std::tuple<double, std::vector<int>, VectorXd> best{0, {}, {}};
            for (int mv = 0; mv < count(m_model.mvs); ++mv) {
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
            proposeGains(chosen, std::get<2>(best), all);
        }
    }

    /// One gain may have changed within the record, so that it is wrong only before some row, or only from there on.
    void proposeChangePoints(int mv, const VectorXd& moves) {
        const int rows = count(m_rows);
        for (const bool fromEnd : {true, false}) {
            double products = 0;
            double squares = 0;
            std::tuple<double, int, double> best{0, 0, 0};
            for (int taken = 1; taken < rows; ++taken) {
                const int i = fromEnd ? rows - taken : taken - 1;
                products += moves[i] * m_residuals[i];
                squares += moves[i] * moves[i];
                if (squares > 0 && products * products / squares > std::get<0>(best))
                    best = {products * products / squares, taken, products / squares};
            }
            if (const auto [explained, length, change] = best; length > 0)
                proposeGains({mv}, VectorXd::Constant(1, change),
                             fromEnd ? Period{rows - length, rows} : Period{0, length});
        }
    }

    InferredSetting gainSetting(const std::vector<int>& mvs, const VectorXd& changes, Period period) const {
        InferredSetting setting{SuspectKind::Gain, {Kind::Cv, m_cv}, period};
        for (int i = 0; i < count(mvs); ++i) {
            const double onFile = m_model.gains(m_cv, mvs[i]);
            // Its last digit must change no residual by more than a fraction of its noise.
            const double near = 1 / (4 * regressorOf(mvs[i]).abs().maxCoeff());
            const double factor = onFile == 0 ? 1 : plainestNear(1 + changes[i] / onFile, near / std::abs(onFile));
            const double gain = onFile == 0 ? plainestNear(changes[i], near) : onFile * factor;
            setting.figures.gains.emplace_back(mvs[i], gain);
            setting.settings.push_back(
                m_context.change({onFile == 0 ? Field::Gain : Field::GainMultiplier, {Kind::Cv, m_cv}, mvs[i]},
                                 onFile == 0 ? gain : factor, period));
        }
        return setting;
    }

    /// Fits T(target) - T(prediction) = G·moves, where T is a logarithm, or is straight between a few knots.
    void proposeTransforms() {
        const ArrayXd targets = columnOf(m_sample.targets, m_column);
        const ArrayXd origins = columnOf(m_sample.origins, m_column);
        const double least = std::min(targets.minCoeff(), origins.minCoeff());
        const double most = std::max(targets.maxCoeff(), origins.maxCoeff());
        const VectorXd carried = columnOf(m_sample.carried, m_column) / m_noise;
        // The MVs' moves are the regressor, since each target's own error is in the residual.
        const auto isReal = carried.array().abs() > options.tolerance;
        if (least > 0) {
            const VectorXd logs = isReal.select((targets / origins).log() / m_noise, 0);
            const double factor = logs.dot(carried) / isReal.select(carried.array().square(), 0).sum();
            const ArrayXd ratios = factor * targets; // of the gains that the logarithm gives to those on file
            const ArrayXd left = ((targets / origins).log() / m_noise - factor * carried.array()) * targets;
            if (isPlausible(1 / ratios)) {
                propose(logarithmSetting(factor), logarithmParameters, left);
                // Near one level a logarithm is almost straight. Where the record is only rounded, its slight changes
                // count too. A smaller gain also makes the MVs' errors smaller, so that much is put back.
                if (const ArrayXd slight = left / ratios.min(1);
                    m_onlyRounded && wildIn(m_residuals) == 0 &&
                    spreadOf(slight) < (1 - options.leastSlightShare) * spreadOf(m_residuals))
                    m_corrections.push_back({logarithmSetting(factor), logarithmParameters, slight, true});
            }
        }
        const auto fitKnots = [&](std::vector<double> knots, bool keep) {
            knots.insert(knots.begin(), least);
            knots.push_back(most);
            MatrixXd travels(m_rows.size(), knots.size() - 1);
            for (int k = 0; k < travels.cols(); ++k)
                travels.col(k) =
                    (targets.max(knots[k]).min(knots[k + 1]) - origins.max(knots[k]).min(knots[k + 1])) / m_noise;
            const VectorXd weights = isReal.cast<double>();
            const MatrixXd real = weights.asDiagonal() * travels;
            const VectorXd slopes =
                MatrixXd(real.transpose() * real).ldlt().solve(VectorXd(real.transpose() * carried));
            // A gentler slope shrinks the errors as well, and that explains nothing.
            ArrayXd localSlopes = ArrayXd::Constant(targets.size(), slopes[0]);
            for (int k = 1; k < slopes.size(); ++k)
                localSlopes =
                    (targets.max(origins) > knots[k])
                        .select((targets.min(origins) < knots[k]).select(localSlopes.min(slopes[k]), slopes[k]),
                                localSlopes);
            const ArrayXd corrected = (travels * slopes - carried).array() / localSlopes;
            if (keep && isPlausible(slopes.array()))
                propose(knotSetting(knots, slopes),
                        straightTransformParameters + 2.0 * static_cast<double>(slopes.size() - 1), corrected);
            return corrected.allFinite() ? corrected.square().sum() : infinity;
        };
        // With one gain, a change of units is a change of that gain.
        if (std::ranges::count_if(firstIndices(count(m_model.mvs)),
                                  [&](int mv) { return m_model.gains(m_cv, mv) != 0; }) > 1)
            fitKnots({}, true);
        constexpr int steps = 8; // Each pass narrows the search for one knot to a quarter.
        double knot = (least + most) / 2;
        for (double reach = (most - least) / 2; reach > m_noise.minCoeff() / 4; reach *= 2.0 / steps) {
            std::pair<double, double> best{infinity, knot};
            for (int step = 1; step < steps; ++step)
                if (const double at = knot + reach * (2.0 * step / steps - 1); at > least && at < most)
                    best = std::min(best, {fitKnots({at}, false), at});
            knot = best.second;
        }
        fitKnots({knot}, true);
        fitKnots({std::lerp(least, most, 0.25), std::lerp(least, most, 0.5), std::lerp(least, most, 0.75)}, true);
    }

    InferredSetting transformSetting(const Transform& transform, double factor) const {
        const VariableRef ref{Kind::Cv, m_cv};
        return {SuspectKind::Transform,
                ref,
                m_context.scenario.history->whole(),
                {.amount = factor, .transform = transform},
                {{{Field::Transform, ref}, transform.text()}}};
    }

    /// The gains on file are then right at one level only, and all that is in linear units must be restated.
    InferredSetting logarithmSetting(double factor) const {
        InferredSetting setting = transformSetting(Transform(Transform::Shape::Ln), factor);
        const Cv& cv = m_model.cvs[m_cv];
        for (int mv = 0; mv < count(m_model.mvs); ++mv)
            if (m_model.gains(m_cv, mv) != 0)
                setting.settings.push_back({{Field::GainMultiplier, setting.variable, mv}, factor});
        for (const auto& [field, amount] : {std::pair{Field::EceLow, cv.eceLow.value_or(1) * factor},
                                            {Field::EceHigh, cv.eceHigh.value_or(1) * factor},
                                            {Field::MaxStep, cv.maxStep * factor},
                                            {Field::Cost, cv.cost / factor}})
            if (std::isfinite(amount) && amount != 0)
                setting.settings.push_back({{field, setting.variable}, amount});
        return setting;
    }

    InferredSetting knotSetting(std::span<const double> levels, const VectorXd& slopes) const {
        std::vector<Transform::Knot> knots{{levels[0], levels[0]}};
        for (int k = 1; k < count(levels); ++k)
            knots.push_back({levels[k], knots.back()[1] + slopes[k - 1] * (levels[k] - levels[k - 1])});
        return transformSetting(Transform(std::move(knots)), 1);
    }

    const Misfits& m_context;
    const RecordSample& m_sample;
    const Controller& m_model;
    int m_cv;
    int m_column;
    std::vector<int> m_rows;
    ArrayXd m_spansEdit; ///< This is 1 for a row that spans an edit, and otherwise 0.
    ArrayXd m_noise;
    ArrayXd m_residuals; ///< These are in units of their noise.
    bool m_onlyRounded = false;
    bool m_timed = m_context.scenario.reconciliation->timingShare > 0;
    std::vector<RowCorrection> m_corrections;
    double m_band = 1; ///< This is the scale of z.
    ArrayXd m_weights; ///< This is 1 / L for each row.
};

} // namespace

RowFindings testRows(const Scenario& scenario, Progress& progress) {
    const RecordSample sample = sampleForGains(scenario, progress);
    const Misfits context{scenario, sample};
    std::vector<std::pair<bool, std::optional<Proposal>>> ofCvs(scenario.model.cvs.size());
    runInParallel(count(ofCvs), progress, [&](int, int cv) {
        RowFitter fitter(context, cv);
        ofCvs[cv] = {fitter.isTested(), fitter.bestCorrection()};
    });
    RowFindings found;
    for (int cv = 0; const auto& [tested, correction] : ofCvs) {
        if (correction && correction->promise > 0)
            found.corrections.push_back(correction->setting);
        else if (correction)
            found.faint.push_back(*correction);
        else if (!tested)
            found.untestedCvs.push_back(cv);
        ++cv;
    }
    std::ranges::stable_sort(found.faint, std::greater(), &Proposal::promise);
    found.faint.resize(std::min(count(found.faint), options.mostFaintCorrections));
    return found;
}

} // namespace shadowpair::history
