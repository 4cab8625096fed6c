#include "core/history/reconciliation/delays.h"

#include "core/history/reconciliation/statistics.h"

#include <Eigen/Cholesky>

namespace shadowpair::history {
namespace {

constexpr int rowsForDelays = 600;
constexpr double delayError = 0.25; // of an interval
constexpr int mostTags = 1500;

double rootMeanSquare(const RecordSample& sample, const std::function<double(int row)>& figure) {
    double sum = 0;
    int known = 0;
    for (int row = 0; row < sample.size(); ++row)
        if (const double value = figure(row); std::isfinite(value)) {
            sum += value * value;
            ++known;
        }
    return known > 0 ? std::sqrt(sum / known) : unknown;
}

/// The unknowns are each variable's target, then its origin.
Eigen::VectorXd fitDelays(const Controller& model, const RecordSample& now, const RecordSample& next,
                          Progress& progress) {
    const int n = count(model.mvs);
    const int unknowns = 2 * count(now.variables);
    Eigen::MatrixXd normal = Eigen::MatrixXd::Zero(unknowns, unknowns);
    Eigen::VectorXd moment = Eigen::VectorXd::Zero(unknowns);
    std::vector<std::pair<int, double>> terms;
    for (int cv = 0; cv < count(model.cvs); ++cv) {
        progress.check();
        const double scale = rootMeanSquare(now, [&](int row) { return now.residual(row, n + cv); });
        for (int row = 0; scale > 0 && row < now.size(); ++row) {
            terms.clear();
            const auto add = [&](int column, double weight) {
                const Transform& transform = model.site(now.variables[column]).transform;
                const auto change = [&](const Matrix& from, const Matrix& to) {
                    return weight / scale * (transform.linear(to(row, column)) - transform.linear(from(row, column)));
                };
                terms.emplace_back(2 * column, change(now.targets, next.targets));
                terms.emplace_back(2 * column + 1, -change(now.origins, next.origins));
            };
            for (int mv = 0; mv < n; ++mv)
                if (model.gains(cv, mv) != 0 && !std::isnan(now.lows(row, mv)))
                    add(mv, -model.gains(cv, mv));
            add(n + cv, 1);
            const double residual = now.residual(row, n + cv) / scale;
            if (!std::isfinite(residual) ||
                std::ranges::any_of(terms, [](const auto& term) { return !std::isfinite(term.second); }))
                continue;
            for (auto a = terms.begin(); a != terms.end(); ++a) {
                moment[a->first] -= a->second * residual;
                for (auto b = a; a->second != 0 && b != terms.end(); ++b)
                    normal(b->first, a->first) += a->second * b->second;
            }
        }
    }
    normal.diagonal().array() += 1e-3; // a tag that never changes keeps a delay of 0
    return normal.selfadjointView<Eigen::Lower>().ldlt().solve(moment);
}

/// How far a straight line between two samples may be from a tag that bends or jumps between them, and what the error
/// of its delay adds.
double bendOf(TagReading tag, std::span<const int> rows) {
    std::vector<double> bends;
    for (const int row : rows)
        if (row > 0)
            bends.push_back(std::abs(tag.at(row - 1) - 2 * tag.at(row) + tag.at(row + 1)) +
                            delayError * std::abs(tag.at(row + 1) - tag.at(row)));
    const double bend = quantile(bends, 0.9);
    return std::isnan(bend) ? 0 : bend;
}

} // namespace

double usualResidual(const RecordSample& sample) {
    std::vector<double> shares;
    for (int column = sample.mvCount(); column < count(sample.variables); ++column)
        shares.push_back(rootMeanSquare(sample, [&](int row) { return sample.residual(row, column); }) /
                         rootMeanSquare(sample, [&](int row) { return sample.moves(row, column); }));
    return quantile(shares, 0.5);
}

void findDelays(const Scenario& scenario, Reconciliation& found, Progress& progress) {
    constexpr double negligible = 1e-3;
    constexpr double leftOver = 0.7; // of the residuals, past which delays are not what is wrong
    constexpr double whole = 0.1;    // a delay this near to none or a cycle is exactly that
    const History& history = *scenario.history;
    const std::vector<int> rows = spreadOver({0, history.size() - 1}, rowsForDelays);
    if (count(found.precisions) > mostTags || count(rows) < 30)
        return;
    const RecordSample now = sampleRecord(scenario, rows, progress);
    const double before = usualResidual(now);
    if (!(before > negligible))
        return;
    std::vector<int> following = rows;
    for (int& row : following)
        ++row;
    const Eigen::VectorXd delays =
        fitDelays(scenario.model, now, sampleRecord(scenario, following, progress), progress);
    const auto isWhole = [&](double delay) { return delay < whole || delay > 1 - whole; };
    const bool allWhole = 10 * std::count_if(delays.begin(), delays.end(), isWhole) >= 9 * delays.size();

    Reconciliation delayed = found;
    for (auto& [signal, precision] : delayed.precisions) {
        const double delay =
            std::clamp(delays[2 * now.columnOf(signal.variable) + (signal.field == Field::Target ? 0 : 1)], 0.0, 1.0);
        precision.delay = allWhole ? std::round(delay) : delay;
        precision.timing = allWhole ? 0 : bendOf({history.find(signal), history, found}, rows);
    }
    Scenario trial = scenario;
    trial.reconciliation = std::make_shared<const Reconciliation>(delayed);
    if (usualResidual(sampleRecord(trial, rows, progress)) < leftOver * before)
        found = std::move(delayed);
}

} // namespace shadowpair::history
