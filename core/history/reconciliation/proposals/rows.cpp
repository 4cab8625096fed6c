// A CV's residual, target - prediction - G·(MV targets - MV values), is zero when its row is right.
//
// Each correction of a row is a weighted linear regression. It is scored by  Σ ln(1 + (residual / noise)²),  which
// lets a few wild intervals count for little, less a price for each parameter.

#include "core/history/reconciliation/options.h"
#include "core/history/reconciliation/proposals.h"
#include "core/history/reconciliation/statistics.h"

#include <Eigen/QR>

namespace shadowpair::history {
namespace {

using Eigen::ArrayXd;
using Eigen::MatrixXd;
using Eigen::VectorXd;

struct RowCorrection {
    InferredSetting setting;
    double payoff = 0;
    double parameters = infinity;
    ArrayXd residuals; ///< that it leaves
};

/// Corrects one CV's row, from the sample's rows in which its residual is known.
class RowFitter {
public:
    RowFitter(const Misfits& context, int cv)
        : m_context(context),
          m_sample(context.sample),
          m_model(context.scenario.model),
          m_cv(cv),
          m_column(m_sample.columnOf({Kind::Cv, cv})) {
        for (int row = 0; row < m_sample.size(); ++row)
            if (std::isfinite(m_sample.residual(row, m_column)) && m_sample.noise(row, m_column) > 0)
                m_rows.push_back(row);
        m_noise = columnOf(m_sample.noise, m_column);
        m_residuals = (columnOf(m_sample.moves, m_column) - columnOf(m_sample.carried, m_column)) / m_noise;
    }

    std::optional<InferredSetting> best(bool withTransforms, double price) {
        m_price = price;
        if (lossOf(m_residuals).sum() <= price || m_residuals.abs().maxCoeff() <= options.tolerance / 2)
            return {};
        tryGains();
        if (withTransforms && !m_model.cvs[m_cv].site.transform)
            tryTransforms();
        return m_best.payoff > 0 ? std::optional(m_best.setting) : std::nullopt;
    }

private:
    static ArrayXd lossOf(const ArrayXd& residuals) { return residuals.square().log1p(); }

    ArrayXd columnOf(const Matrix& figures, int column) const {
        return ArrayXd::NullaryExpr(count(m_rows), [&](Eigen::Index i) { return figures(m_rows[i], column); });
    }

    /// An MV's moves, in units of the residual's noise. One within the MV's own tolerance could be all error, which
    /// would explain the residual that it causes by a gain of 0, so it counts as none.
    VectorXd regressorOf(int mv) const {
        const ArrayXd moves = columnOf(m_sample.moves, mv);
        return (moves.abs() > options.tolerance * columnOf(m_sample.noise, mv)).select(moves / m_noise, 0);
    }

    /// What a change of one gain takes off each residual, small moves included.
    ArrayXd effectOf(int mv, double change) const {
        const ArrayXd moves = columnOf(m_sample.moves, mv);
        return moves.isFinite().select(change * moves / m_noise, 0);
    }

    static double lossBeyondTolerance(const ArrayXd& residuals) {
        return (lossOf(residuals) - std::log1p(options.tolerance * options.tolerance)).max(0).sum();
    }

    /// How many neighbouring residuals share one error: (1 + ρ) / (1 - ρ), for their correlation ρ.
    static double correlationLength(const ArrayXd& residuals) {
        const ArrayXd tamed = residuals.min(options.tolerance).max(-options.tolerance);
        const Eigen::Index pairs = tamed.size() - 1;
        return std::fmax(1, (tamed.head(pairs) + tamed.tail(pairs)).square().sum() /
                                (tamed.head(pairs) - tamed.tail(pairs)).square().sum());
    }

    /// A correction has evidence if it removes most of the loss that lies clearly beyond what it leaves, or most of all
    /// the loss where it acts. Errors that neighbours share count once, and errors of timing, which follow the moves as
    /// a wrong gain would, don't count at all.
    bool hasEvidence(const ArrayXd& before, const ArrayXd& corrected, double parameters) const {
        const auto removesMost = [&](double from, double to, double price) {
            return from - to > price * parameters && from - to >= options.leastShareOfRow * from;
        };
        const ArrayXd sizes = corrected.abs();
        const bool timed = m_context.scenario.reconciliation->timingShare > options.leastTimingOnGrid;
        const double band = sizes.size() < options.fewestForBand
                                ? 1
                                : std::clamp(quantile({sizes.begin(), sizes.end()}, 0.95),
                                             timed ? 1 : options.mostNarrowing, options.mostWidening);
        if (removesMost(lossBeyondTolerance(before / band), lossBeyondTolerance(corrected / band), m_price / 2))
            return true;
        const auto changed = (corrected - before).abs() > 1;
        return !timed &&
               removesMost(changed.select(lossOf(before), 0).sum(), changed.select(lossOf(corrected), 0).sum(),
                           m_price * std::max(1.0, correlationLength(corrected) / 3));
    }

    /// Keeps the correction if it is the best so far. One with more parameters than the best needs its evidence from
    /// what that one leaves.
    void consider(const ArrayXd& corrected, double parameters, const std::function<InferredSetting()>& setting) {
        // A few wild intervals, as when the controller's solver failed, are no evidence unless they are mended in full.
        const auto wildIn = [](const ArrayXd& residuals) {
            return static_cast<double>((residuals.abs() > options.tolerance).count());
        };
        if (count(m_rows) >= options.fewestForBand && wildIn(m_residuals) < count(m_rows) / 2.0 &&
            wildIn(corrected) > (1 - options.leastShareOfRow) * wildIn(m_residuals))
            return;
        const ArrayXd& left = parameters > m_best.parameters ? m_best.residuals : m_residuals;
        const double payoff = (lossOf(m_residuals) - lossOf(corrected)).sum() - m_price * parameters;
        if (payoff > m_best.payoff && static_cast<double>(((corrected - left).abs() > 1).count()) > parameters &&
            hasEvidence(left, corrected, parameters))
            m_best = {setting(), payoff, parameters, corrected};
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
        return m_onlyRounded || (slopes - 1).abs().maxCoeff() >= options.leastGainChange;
    }

    /// Adds the MV that explains the most, again and again. One gain alone may also have changed within the record.
    void tryGains() {
        std::vector<int> chosen;
        MatrixXd regressors(m_rows.size(), 0);
        for (int size = 1; size <= options.mostGainsInRow; ++size) {
            regressors.conservativeResize(Eigen::NoChange, size);
            std::pair<double, int> likeliest{infinity, -1};
            for (int mv = 0; mv < count(m_model.mvs); ++mv) {
                regressors.col(size - 1) = regressorOf(mv);
                if (std::ranges::count(chosen, mv) > 0 || regressors.col(size - 1).isZero(0))
                    continue;
                const VectorXd changes = regressors.householderQr().solve(m_residuals.matrix());
                std::vector<int> mvs = chosen;
                mvs.push_back(mv);
                ArrayXd corrected = m_residuals;
                for (int i = 0; i < size; ++i)
                    corrected -= effectOf(mvs[i], changes[i]);
                likeliest = std::min(likeliest, {corrected.square().sum(), mv});
                // That a gain is missing altogether is one more thing to believe.
                const auto parameters =
                    size + std::ranges::count_if(mvs, [&](int i) { return m_model.gains(m_cv, i) == 0; });
                if (isPlausible(mv, changes[size - 1]))
                    consider(corrected, static_cast<double>(parameters),
                             [&] { return gainSetting(mvs, changes, m_context.scenario.history->whole()); });
                if (size == 1 && m_model.gains(m_cv, mv) != 0)
                    tryChangePoint(mv, regressors.col(0).array());
            }
            if (likeliest.second < 0)
                return;
            chosen.push_back(likeliest.second);
            regressors.col(size - 1) = regressorOf(likeliest.second);
        }
    }

    void tryChangePoint(int mv, const ArrayXd& moves) {
        const int rows = count(m_rows);
        for (const bool fromEnd : {true, false}) {
            double products = 0;
            double squares = 0;
            double explained = 0;
            int length = 0;
            double change = 0;
            for (int taken = 1; taken < rows; ++taken) {
                const int i = fromEnd ? rows - taken : taken - 1;
                products += moves[i] * m_residuals[i];
                squares += moves[i] * moves[i];
                if (squares > 0 && products * products / squares > explained) {
                    explained = products * products / squares;
                    length = taken;
                    change = products / squares;
                }
            }
            if (length == 0 || !isPlausible(mv, change))
                continue;
            const int first = fromEnd ? rows - length : 0;
            ArrayXd corrected = m_residuals;
            corrected.segment(first, length) -= effectOf(mv, change).segment(first, length);
            const Period part = m_context.periodOf(m_rows[first], m_rows[first + length - 1]);
            const Period period =
                fromEnd ? Period{part.first, m_context.scenario.history->size()} : Period{0, part.end};
            consider(corrected, 2, [&] { return gainSetting({mv}, VectorXd::Constant(1, change), period); });
        }
    }

    InferredSetting gainSetting(const std::vector<int>& mvs, const VectorXd& changes, Period period) const {
        InferredSetting setting{SuspectKind::Gain, {Kind::Cv, m_cv}, period};
        for (int i = 0; i < count(mvs); ++i) {
            const double onFile = m_model.gains(m_cv, mvs[i]);
            // Its last digit must change no residual by more than a fraction of its noise.
            const double near = 1 / (4 * regressorOf(mvs[i]).cwiseAbs().maxCoeff());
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
    void tryTransforms() {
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
            if (factor > 0 && isPlausible(1 / (factor * targets)))
                consider(((targets / origins).log() / m_noise - factor * carried.array()) * targets, 1.5,
                         [&] { return logarithmSetting(factor); });
        }
        const auto fitKnots = [&](std::vector<double> knots, bool keep) {
            knots.insert(knots.begin(), least);
            knots.push_back(most);
            MatrixXd travels(m_rows.size(), knots.size() - 1);
            for (int k = 0; k < travels.cols(); ++k)
                travels.col(k) =
                    (targets.max(knots[k]).min(knots[k + 1]) - origins.max(knots[k]).min(knots[k + 1])) / m_noise;
            const VectorXd weights = isReal.cast<double>();
            const VectorXd slopes =
                (weights.asDiagonal() * travels).householderQr().solve(weights.asDiagonal() * carried);
            // A gentler slope shrinks the errors as well, and that explains nothing.
            ArrayXd localSlopes = ArrayXd::Constant(targets.size(), slopes[0]);
            for (int k = 1; k < slopes.size(); ++k)
                localSlopes =
                    (targets.max(origins) > knots[k])
                        .select((targets.min(origins) < knots[k]).select(localSlopes.min(slopes[k]), slopes[k]),
                                localSlopes);
            const ArrayXd corrected = (travels * slopes - carried).array() / localSlopes;
            if (keep && (slopes.array() > 0).all() && slopes.allFinite() && isPlausible(slopes.array()))
                consider(corrected, 2.0 * static_cast<double>(slopes.size()) - 0.75,
                         [&] { return knotSetting(knots, slopes); });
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
    ArrayXd m_noise;
    ArrayXd m_residuals; ///< in units of their noise
    bool m_onlyRounded = isOnlyRounded(*m_context.scenario.reconciliation);
    double m_price = 0;
    RowCorrection m_best;
};

} // namespace

std::vector<InferredSetting> findRowFaults(const Scenario& scenario, Progress& progress) {
    // Gains show best just after an edit, when the MVs move most.
    const RecordSample edits = sampleEdits(scenario, progress);
    std::set<int> intervals;
    for (const int interval : spreadOver(scenario.history->whole(), options.mostResidualIntervals))
        intervals.insert(interval);
    // The jump itself is left out, since tags that are read a moment apart disagree about it.
    for (const int edit : edits.intervals)
        for (int interval = edit + 2; interval < std::min(edit + 4, scenario.history->size()); ++interval)
            intervals.insert(interval);
    for (const int edit : edits.intervals) {
        intervals.erase(edit);
        intervals.erase(edit + 1);
    }
    const RecordSample sample = sampleRecord(scenario, {intervals.begin(), intervals.end()}, progress);
    std::vector<std::optional<InferredSetting>> faults(scenario.model.cvs.size());
    runInParallel(count(faults), progress, [&](int, int cv) {
        const bool predicted = sample.hasResiduals(cv);
        // Each edit is a trial of its own, where neighbouring intervals share their errors.
        const Misfits context{scenario, predicted ? sample : edits};
        faults[cv] = RowFitter(context, cv).best(predicted, predicted ? 2 * options.leastPrice : options.leastPrice);
    });
    std::vector<InferredSetting> found;
    for (const auto& fault : faults)
        if (fault)
            found.push_back(*fault);
    return found;
}

} // namespace shadowpair::history
