#include "core/history/reconciliation/row_search.h"

#include "core/controller/eigen_view.h"

#include <Eigen/Cholesky>

namespace shadowpair::history {
namespace {

constexpr int fewestRowsOff = 8;
constexpr double mostLeftOver = 0.3;    // of the squared residuals, for an explanation to count
constexpr double simplerIsBetter = 0.6; // an explanation with more parameters must leave less than this share

/// A move within this many of its precisions is so much error that it would pass for a smaller gain.
constexpr double clearMove = 2.5;

/// To the digits that anyone would type.
double tidied(double number, int digits) {
    return parseNumber(formatNumber(number, digits)).value_or(number);
}

struct Explained {
    RowFault fault;
    double leftOver = infinity; ///< the sum of squared residuals
};

/// One CV's residuals, where they are known.
class RowSearch {
public:
    /// Whose unclear moves are left out.
    enum class Clear : std::uint8_t { None, Mvs, Cv };

    RowSearch(const Scenario& scenario, const RecordSample& sample, int cv, Clear clear = Clear::None)
        : m_scenario(scenario), m_sample(sample), m_cv(cv), m_column(sample.mvCount() + cv), m_clear(clear) {
        const Controller& model = scenario.model;
        const auto uncertaintyOf = [&](int column, int row) {
            const double target = sample.targets(row, column);
            return std::isnan(target) ? 0
                                      : sample.nearOrigin[column] *
                                            std::abs(model.site(sample.variables[column]).transform.slope(target));
        };
        for (int mv = 0; mv < count(model.mvs); ++mv)
            if (model.gains(cv, mv) != 0)
                m_mvs.push_back(mv);
        for (int row = 0; row < sample.size(); ++row)
            if (std::isfinite(sample.residual(row, m_column)) &&
                (clear != Clear::Cv ||
                 std::abs(sample.moves(row, m_column)) > clearMove * sample.nearOrigin[m_column])) {
                double uncertainty = std::pow(uncertaintyOf(m_column, row), 2);
                for (const int mv : m_mvs)
                    uncertainty += std::pow(model.gains(cv, mv) * uncertaintyOf(mv, row), 2);
                m_rows.push_back(row);
                m_residuals.push_back(sample.residual(row, m_column));
                m_uncertainties.push_back(std::sqrt(uncertainty));
            }
    }

    std::optional<RowFault> run() const {
        int off = 0;
        for (int i = 0; i < count(m_rows); ++i)
            off += std::abs(m_residuals[i]) > m_uncertainties[i] ? 1 : 0;
        if (off < rowsThatTell())
            return std::nullopt;
        // Explanations that leave no more than the record's own noise are equally good.
        const double floor = view(m_uncertainties).squaredNorm() / 400;
        Explained best;
        const auto consider = [&](Explained other) {
            if (other.leftOver + floor < simplerIsBetter * (best.leftOver + floor))
                best = std::move(other);
        };
        consider(bestGain(false));
        if (mayLackTransform()) {
            Explained scaled = points({});
            Explained logarithm = fitLogarithm();
            consider(logarithm.leftOver < scaled.leftOver ? logarithm : scaled);
            consider(bestGain(true));
            consider(bestKnot());
            consider(points({level(0.2), level(0.4), level(0.6), level(0.8)}));
        } else {
            consider(bestGain(true));
        }
        if (std::isinf(best.leftOver) || !removesExcess(best.fault) ||
            mends(best.fault) < std::max(fewestRowsOff, off / 2))
            return std::nullopt;
        return best.fault;
    }

    /// A compressed tag's precision bounds errors that are mostly far smaller. So one gain may account for nearly all
    /// of the residuals, though few of them lie beyond the precisions.
    std::optional<RowFault> gainWithinPrecisions() && {
        constexpr double usualError = 0.25; // of a blur
        constexpr double mostUnexplained = 0.2;
        constexpr double leastChange = 1.1;
        constexpr double mostChange = 3; // a tag's own error looks like a gain that is gone, reversed or far larger
        if (count(m_rows) < fewestRowsOff)
            return std::nullopt;
        for (double& uncertainty : m_uncertainties)
            uncertainty *= usualError;
        const Explained whole = bestGain(false);
        const Explained partial = bestGain(true);
        const auto& [fault, leftOver] = partial.leftOver < simplerIsBetter * whole.leftOver ? partial : whole;
        const double change = fault.factor > 0 ? std::max(fault.factor, 1 / fault.factor) : infinity;
        if (!(leftOver < mostUnexplained * view(m_residuals).squaredNorm()) || change < leastChange ||
            change > mostChange || mends(fault) < std::max(rowsThatTell(), count(m_rows) / 60))
            return std::nullopt;
        const bool bends = mayLackTransform() && std::min(fitLogarithm().leftOver, bestKnot().leftOver) < leftOver;
        return bends ? std::nullopt : std::optional(fault);
    }

    /// The best of one parameter, and the sum of squares that it explains. It needs no row to be plainly off.
    std::pair<RowFault, double> faint(bool ofGain) const {
        if (count(m_rows) < fewestRowsOff || (!ofGain && !mayLackTransform()))
            return {};
        const Explained best =
            ofGain ? bestGain(false) : std::min(points({}), fitLogarithm(), [](const Explained& a, const Explained& b) {
                return a.leftOver < b.leftOver;
            });
        return {best.fault, view(m_residuals).squaredNorm() - best.leftOver};
    }

private:
    bool mayLackTransform() const {
        const Cv& cv = m_scenario.model.cvs[m_cv];
        return !cv.site.transform && !cv.ramp;
    }

    int rowsThatTell() const {
        // Delays are known only roughly, and what is left of them shows in every sudden move.
        const bool skewed = std::ranges::any_of(m_scenario.reconciliation->precisions,
                                                [](const auto& tag) { return tag.second.timing > 0; });
        return std::max(fewestRowsOff, skewed ? count(m_rows) / 5 : 0);
    }

    double target(int i) const { return m_sample.targets(m_rows[i], m_column); }
    double origin(int i) const { return m_sample.origins(m_rows[i], m_column); }
    double carried(int i) const { return m_sample.carried(m_rows[i], m_column); }
    double effect(int i, int mv) const {
        const double move = m_sample.moves(m_rows[i], mv);
        return !(std::abs(move) > (m_clear == Clear::Mvs ? clearMove * m_sample.nearOrigin[mv] : 0))
                   ? 0
                   : m_scenario.model.gains(m_cv, mv) * move;
    }

    /// In the units that the residuals have now.
    double residualUnder(const RowFault& fault, int i) const {
        if (fault.mv)
            return m_residuals[i] - (fault.period.contains(m_sample.intervals[m_rows[i]])
                                         ? (fault.factor - 1) * effect(i, *fault.mv)
                                         : 0);
        return (fault.transform.linear(target(i)) - fault.transform.linear(origin(i)) - fault.factor * carried(i)) /
               fault.transform.slope((target(i) + origin(i)) / 2);
    }

    Explained scored(RowFault fault) const {
        double sum = 0;
        for (int i = 0; i < count(m_rows); ++i)
            sum += std::pow(residualUnder(fault, i), 2);
        return {std::move(fault), std::isfinite(sum) ? sum : infinity};
    }

    /// Whether little is left of what stands out from the record's noise.
    bool removesExcess(const RowFault& fault) const {
        double before = 0;
        double after = 0;
        for (int i = 0; i < count(m_rows); ++i) {
            before += std::pow(std::max(0.0, std::abs(m_residuals[i]) - m_uncertainties[i] / 2), 2);
            after += std::pow(std::max(0.0, std::abs(residualUnder(fault, i)) - m_uncertainties[i] / 2), 2);
        }
        return after <= mostLeftOver * before;
    }

    /// The rows that are off, and that the fault brings most of the way back. A tag's own error never counts, though it
    /// is proportional to its MV's move wherever the MV hardly moves.
    int mends(const RowFault& fault) const {
        int mended = 0;
        for (int i = 0; i < count(m_rows); ++i)
            mended += std::abs(m_residuals[i]) > m_uncertainties[i] &&
                              2 * std::abs(residualUnder(fault, i)) < std::abs(m_residuals[i])
                          ? 1
                          : 0;
        return mended;
    }

    /// The rows over which one factor explains most: all, or those between two cuts, each found with the other held.
    std::pair<Period, double> bestStretch(int mv, bool partial) const {
        std::vector<double> products{0};
        std::vector<double> squares{0};
        for (int i = 0; i < count(m_rows); ++i) {
            products.push_back(products.back() + effect(i, mv) * m_residuals[i]);
            squares.push_back(squares.back() + effect(i, mv) * effect(i, mv));
        }
        const auto slope = [&](Period rows) {
            const double square = squares[rows.end] - squares[rows.first];
            return square > 1e-9 * squares.back() ? (products[rows.end] - products[rows.first]) / square : 0;
        };
        const auto explained = [&](Period rows) { return slope(rows) * (products[rows.end] - products[rows.first]); };
        const Period all{0, count(m_rows)};
        Period best = all;
        for (int round = 0; partial && round < 2; ++round) {
            for (int first = 0; first < best.end; ++first)
                best = explained({first, best.end}) > explained(best) ? Period{first, best.end} : best;
            for (int end = all.end; end > best.first; --end)
                best = explained({best.first, end}) > explained(best) ? Period{best.first, end} : best;
        }
        // An end is claimed only if the moves beyond it would have shown the factor.
        const auto wouldShow = [&](Period rows) {
            int shown = 0;
            for (int i = rows.first; i < rows.end; ++i)
                shown += std::abs(slope(best) * effect(i, mv)) > m_uncertainties[i] ? 1 : 0;
            return shown >= 3;
        };
        best = {wouldShow({0, best.first}) ? best.first : 0, wouldShow({best.end, all.end}) ? best.end : all.end};
        return {best, 1 + slope(best)};
    }

    Explained bestGain(bool partial) const {
        Explained best;
        for (const int mv : m_mvs) {
            if (m_scenario.history->find({Field::GainMultiplier, {Kind::Cv, m_cv}, mv}) != nullptr)
                continue;
            const auto [rows, factor] = bestStretch(mv, partial);
            const Period period{rows.first == 0 ? 0 : m_sample.intervals[m_rows[rows.first]],
                                rows.end == count(m_rows) ? m_scenario.history->size()
                                                          : m_sample.intervals[m_rows[rows.end]]};
            if (Explained one = scored({m_cv, mv, tidied(factor, 6), period}); one.leftOver < best.leftOver)
                best = std::move(one);
        }
        return best;
    }

    Explained fitLogarithm() const {
        double product = 0;
        double square = 0;
        for (int i = 0; i < count(m_rows); ++i) {
            product += std::log(target(i) / origin(i)) * carried(i);
            square += carried(i) * carried(i);
        }
        if (!(product > 0) || level(0) <= 0)
            return {};
        return scored(
            {m_cv, {}, tidied(product / square, 7), m_scenario.history->whole(), Transform(Transform::Shape::Ln)});
    }

    /// This share of the way from the least target or prediction to the greatest.
    double level(double share) const {
        double least = infinity;
        double most = -infinity;
        for (int i = 0; i < count(m_rows); ++i) {
            least = std::min({least, target(i), origin(i)});
            most = std::max({most, target(i), origin(i)});
        }
        return std::lerp(least, most, share);
    }

    /// The slope between each two knots, by least squares.
    Explained points(std::vector<double> knots) const {
        knots.insert(knots.begin(), level(0));
        knots.push_back(level(1));
        const int segments = count(knots) - 1;
        Eigen::MatrixXd normal = Eigen::MatrixXd::Zero(segments, segments);
        Eigen::VectorXd moment = Eigen::VectorXd::Zero(segments);
        Eigen::VectorXd crossed(segments);
        for (int i = 0; i < count(m_rows); ++i) {
            for (int k = 0; k < segments; ++k)
                crossed[k] =
                    std::clamp(target(i), knots[k], knots[k + 1]) - std::clamp(origin(i), knots[k], knots[k + 1]);
            normal.noalias() += crossed * crossed.transpose();
            moment += crossed * carried(i);
        }
        const Eigen::VectorXd slopes = normal.ldlt().solve(moment);
        std::vector<Transform::Knot> found{{tidied(knots[0], 7), tidied(knots[0], 7)}};
        for (int k = 0; k < segments; ++k) {
            const double next = tidied(knots[k + 1], 7);
            found.push_back({next, tidied(found.back()[1] + slopes[k] * (next - found.back()[0]), 9)});
        }
        try {
            return scored({m_cv, {}, 1, m_scenario.history->whole(), Transform(std::move(found))});
        } catch (const InputError&) { // they aren't monotone
            return {};
        }
    }

    Explained bestKnot() const {
        constexpr int steps = 12;
        Explained best;
        double centre = 0.5;
        for (int round = 0; round < 7; ++round) {
            const double reach = 0.5 * std::pow(2.0 / steps, round);
            const double around = centre;
            for (int step = 1; step < steps; ++step)
                if (const double share = around + reach * (2.0 * step / steps - 1); share > 0 && share < 1)
                    if (Explained one = points({level(share)}); one.leftOver < best.leftOver) {
                        best = std::move(one);
                        centre = share;
                    }
        }
        return best;
    }

    const Scenario& m_scenario;
    const RecordSample& m_sample;
    int m_cv;
    int m_column;
    Clear m_clear;
    std::vector<int> m_mvs; ///< that move it
    std::vector<int> m_rows;
    std::vector<double> m_residuals;
    std::vector<double> m_uncertainties; ///< what the tags' precisions leave of each
};

} // namespace

std::optional<RowFault> plainFaultOf(const Scenario& scenario, const RecordSample& sample, int cv) {
    RowSearch search(scenario, sample, cv);
    if (auto fault = search.run(); fault || scenario.reconciliation->rounded)
        return fault;
    return std::move(search).gainWithinPrecisions();
}

std::pair<RowFault, double> likeliestFaultOf(const Scenario& scenario, const RecordSample& sample, int cv) {
    const auto gain = RowSearch(scenario, sample, cv, RowSearch::Clear::Mvs).faint(true);
    const auto transform = RowSearch(scenario, sample, cv, RowSearch::Clear::Cv).faint(false);
    return transform.second > gain.second ? transform : gain;
}

} // namespace shadowpair::history
