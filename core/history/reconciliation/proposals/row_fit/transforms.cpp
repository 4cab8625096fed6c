// Corrections of a CV's row by a transform.

#include "core/history/reconciliation/options.h"
#include "core/history/reconciliation/proposals/row_fit.h"

#include <Eigen/Cholesky>

namespace shadowpair::history {
namespace {

using Eigen::ArrayXd;
using Eigen::MatrixXd;
using Eigen::VectorXd;

/// A transform is rarer than a wrong gain, so where either would do, it must cost a little more.
constexpr double logarithmParameters = 1.25;
constexpr double straightTransformParameters = 1.3;

bool arePlausibleSlopes(const RowFit& row, const ArrayXd& slopes) {
    return (slopes < options.steepestTransform && slopes > 1 / options.steepestTransform).all() &&
           (row.onlyRounded || (slopes - 1).abs().maxCoeff() >= options.leastGainChange);
}

InferredSetting transformSetting(const RowFit& row, const Transform& transform, double factor) {
    const VariableRef ref{Kind::Cv, row.cv};
    return {SuspectKind::Transform,
            ref,
            row.context.scenario.history->whole(),
            {.amount = factor, .transform = transform},
            {{{Field::Transform, ref}, transform.text()}}};
}

/// The gains on file are then right at one level only, and all that is in linear units must be restated.
InferredSetting logarithmSetting(const RowFit& row, double factor) {
    InferredSetting setting = transformSetting(row, Transform(Transform::Shape::Ln), factor);
    const Cv& cv = row.model.cvs[row.cv];
    for (int mv = 0; mv < count(row.model.mvs); ++mv)
        if (row.model.gains(row.cv, mv) != 0)
            setting.settings.push_back({{Field::GainMultiplier, setting.variable, mv}, factor});
    for (const auto& [field, amount] : {std::pair{Field::EceLow, cv.eceLow.value_or(1) * factor},
                                        {Field::EceHigh, cv.eceHigh.value_or(1) * factor},
                                        {Field::MaxStep, cv.maxStep * factor},
                                        {Field::Cost, cv.cost / factor}})
        if (std::isfinite(amount) && amount != 0)
            setting.settings.push_back({{field, setting.variable}, amount});
    return setting;
}

InferredSetting knotSetting(const RowFit& row, std::span<const double> levels, const VectorXd& slopes) {
    std::vector<Transform::Knot> knots{{levels[0], levels[0]}};
    for (int k = 1; k < count(levels); ++k)
        knots.push_back({levels[k], knots.back()[1] + slopes[k - 1] * (levels[k] - levels[k - 1])});
    return transformSetting(row, Transform(std::move(knots)), 1);
}

/// What a transform is fitted to. All but the levels is in units of the residuals' noise.
struct TransformData {
    explicit TransformData(const RowFit& row)
        : targets(row.columnOf(row.sample.targets, row.column)),
          origins(row.columnOf(row.sample.origins, row.column)),
          carried(row.columnOf(row.sample.carried, row.column) / row.noise),
          isReal((carried.abs() > options.tolerance).cast<double>()),
          least(std::min(targets.minCoeff(), origins.minCoeff())),
          most(std::max(targets.maxCoeff(), origins.maxCoeff())) {}

    ArrayXd targets;
    ArrayXd origins;
    ArrayXd carried;
    ArrayXd isReal; ///< This is 1 where the MVs moved the CV by more than the tolerance. Only those rows are fitted.
    double least;
    double most;
};

void proposeLogarithm(RowFit& row, const TransformData& data) {
    // The MVs' moves are the regressor, since each target's own error is in the residual.
    const ArrayXd logs = (data.targets / data.origins).log() / row.noise;
    const double factor = (data.isReal * logs * data.carried).sum() / (data.isReal * data.carried.square()).sum();
    const ArrayXd gainRatios = factor * data.targets;
    if (!arePlausibleSlopes(row, 1 / gainRatios))
        return;
    const ArrayXd left = (logs - factor * data.carried) * data.targets;
    row.propose(logarithmSetting(row, factor), logarithmParameters, left);
    // Near one level a logarithm is almost straight. Where the record is only rounded, its slight changes count too.
    // A smaller gain also makes the MVs' errors smaller, which explains nothing, so that much is put back.
    const ArrayXd slight = left / gainRatios.min(1);
    if (row.onlyRounded && row.residuals.abs().maxCoeff() <= options.tolerance &&
        spreadOf(slight) < (1 - options.leastSlightShare) * spreadOf(row.residuals))
        row.corrections.push_back({logarithmSetting(row, factor), logarithmParameters, slight, true});
}

/// A transform that is straight between knots, and the residuals that it leaves.
struct KnotFit {
    std::vector<double> knots;
    VectorXd slopes;
    ArrayXd residuals;
};

KnotFit fitKnots(const RowFit& row, const TransformData& data, std::vector<double> knots) {
    knots.insert(knots.begin(), data.least);
    knots.push_back(data.most);
    MatrixXd travels(row.rows.size(), knots.size() - 1);
    for (int k = 0; k < travels.cols(); ++k)
        travels.col(k) =
            (data.targets.max(knots[k]).min(knots[k + 1]) - data.origins.max(knots[k]).min(knots[k + 1])) / row.noise;
    const MatrixXd real = data.isReal.matrix().asDiagonal() * travels;
    const VectorXd slopes =
        MatrixXd(real.transpose() * real).ldlt().solve(VectorXd(real.transpose() * data.carried.matrix()));
    // A gentler slope shrinks the errors as well, and that explains nothing.
    ArrayXd localSlopes = ArrayXd::Constant(data.targets.size(), slopes[0]);
    for (int k = 1; k < slopes.size(); ++k)
        localSlopes =
            (data.targets.max(data.origins) > knots[k])
                .select((data.targets.min(data.origins) < knots[k]).select(localSlopes.min(slopes[k]), slopes[k]),
                        localSlopes);
    return {std::move(knots), slopes, ((travels * slopes).array() - data.carried) / localSlopes};
}

/// Returns the level at which one knot leaves the least squares.
double bestKnot(const RowFit& row, const TransformData& data) {
    constexpr int steps = 8; // Each pass narrows the search to a quarter.
    double knot = (data.least + data.most) / 2;
    for (double reach = (data.most - data.least) / 2; reach > row.noise.minCoeff() / 4; reach *= 2.0 / steps) {
        std::pair<double, double> best{infinity, knot};
        for (int step = 1; step < steps; ++step)
            if (const double at = knot + reach * (2.0 * step / steps - 1); at > data.least && at < data.most)
                if (const double squares = fitKnots(row, data, {at}).residuals.square().sum(); squares < best.first)
                    best = {squares, at};
        knot = best.second;
    }
    return knot;
}

} // namespace

void proposeTransforms(RowFit& row) {
    const TransformData data(row);
    if (data.least > 0)
        proposeLogarithm(row, data);
    if (row.residuals.abs().maxCoeff() <= options.tolerance * options.mostNarrowing * 2)
        return; // Knots take long to place, and could make no clear change.
    const auto proposeKnots = [&](std::vector<double> knots) {
        const double parameters = straightTransformParameters + 2.0 * count(knots);
        if (const KnotFit fit = fitKnots(row, data, std::move(knots)); arePlausibleSlopes(row, fit.slopes.array()))
            row.propose(knotSetting(row, fit.knots, fit.slopes), parameters, fit.residuals);
    };
    // With one gain, a change of units is a change of that gain.
    if (std::ranges::count_if(firstIndices(count(row.model.mvs)),
                              [&](int mv) { return row.model.gains(row.cv, mv) != 0; }) > 1)
        proposeKnots({});
    proposeKnots({bestKnot(row, data)});
    const auto at = [&](double share) { return std::lerp(data.least, data.most, share); };
    proposeKnots({at(0.25), at(0.5), at(0.75)});
}

} // namespace shadowpair::history
