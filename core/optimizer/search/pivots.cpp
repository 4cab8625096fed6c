#include "core/optimizer/search/pivots.h"

#include <algorithm>
#include <array>

namespace shadowpair::optimizer {
namespace {

/// A breakpoint that blocks an edge after a step of `distance`.
struct Blocking {
    int variable = 0;
    BasisStatus at = BasisStatus::AtLow;
    double rate = 0;
    double distance = 0;
    double size = 0; ///< the size of the terms of `distance`
};

/// Finds the first breakpoint along an edge. Ties are broken lexicographically, by the perturbation of certificate.h.
class RatioTest {
public:
    RatioTest(const RankedLp& lp, const Edge& edge, const PrimalSolution& primal, const Tableau& tableau,
              std::span<const BasisStatus> statuses)
        : m_lp(lp), m_edge(edge), m_primal(primal), m_tableau(tableau), m_statuses(statuses) {}

    std::optional<Blocking> firstBlocking() {
        auto first = nextBlocking(m_tableau.nonbasic[m_edge.column], m_edge.direction);
        for (const int variable : m_tableau.basic) {
            const double rate = m_edge.direction * m_tableau.rate(variable, m_edge.column);
            if (rate == 0)
                continue;
            const auto blocking = nextBlocking(variable, rate);
            if (blocking && (!first || comesBefore(*blocking, *first)))
                first = blocking;
        }
        return first;
    }

private:
    /// Returns a variable's next breakpoint, passing over those of objectives that matter less than the edge's.
    std::optional<Blocking> nextBlocking(int variable, double rate) const {
        constexpr std::array upward{BasisStatus::AtLow, BasisStatus::AtRest, BasisStatus::AtHigh};
        for (int step = 0; step < count(upward); ++step) {
            const BasisStatus at = upward[rate > 0 ? step : 2 - step];
            const bool ahead = rate > 0 ? at > m_statuses[variable] : at < m_statuses[variable];
            if (!ahead || (at == BasisStatus::AtRest && !m_lp.isMv(variable)) ||
                m_lp.levelOf(variable, at) > m_edge.level)
                continue;
            const double bound = m_lp.breakpoint(variable, at);
            if (std::isinf(bound))
                continue;
            const double size = (m_primal.sizes[variable] + m_lp.sizeOf(variable, bound)) / std::abs(rate);
            return Blocking{variable, at, rate, (bound - m_primal.values[variable]) / rate, size};
        }
        return std::nullopt;
    }

    /// Returns how the step to a breakpoint grows with one CV's perturbation. `column` is the CV's, or -1 if it is
    /// basic.
    double growthWhenPerturbed(const Blocking& blocking, int cv, int column) const {
        const double own = cv == blocking.variable ? perturbation(m_lp, cv, blocking.at) / blocking.rate : 0;
        if (column < 0)
            return own;
        const double follows = isNonbasic(m_statuses[blocking.variable]) ? (column == m_edge.column ? 1 : 0)
                                                                         : m_tableau.rate(blocking.variable, column);
        return own - follows * perturbation(m_lp, cv, m_statuses[cv]) / blocking.rate;
    }

    bool comesBefore(const Blocking& a, const Blocking& b) {
        if (std::abs(a.distance - b.distance) > tolerance::cancelledSum * (a.size + b.size))
            return a.distance < b.distance;
        if (m_columns.empty()) {
            m_columns.assign(m_lp.variableCount(), -1);
            for (int column = 0; column < m_tableau.mvCount(); ++column)
                m_columns[m_tableau.nonbasic[column]] = column;
        }
        for (int cv = m_lp.variableCount() - 1; cv >= m_lp.mvCount(); --cv) {
            const double x = growthWhenPerturbed(a, cv, m_columns[cv]);
            const double y = growthWhenPerturbed(b, cv, m_columns[cv]);
            if (std::abs(x - y) > tolerance::cancelledSum * (std::abs(x) + std::abs(y)))
                return x < y;
        }
        return false;
    }

    const RankedLp& m_lp;
    const Edge& m_edge;
    const PrimalSolution& m_primal;
    const Tableau& m_tableau;
    std::span<const BasisStatus> m_statuses;
    std::vector<int> m_columns; ///< each variable's column, filled at the first tie
};

void pivotTo(Tableau& tableau, std::span<BasisStatus> statuses, int variable, int column, BasisStatus at) {
    statuses[tableau.nonbasic[column]] = BasisStatus::Rising; // until `classifyBasics` decides
    statuses[variable] = at;
    tableau.pivot(variable, column);
}

} // namespace

bool primalPivot(const RankedLp& lp, const Edge& edge, const PrimalSolution& primal, Tableau& tableau,
                 std::span<BasisStatus> statuses) {
    const auto blocking = RatioTest(lp, edge, primal, tableau, statuses).firstBlocking();
    if (!blocking)
        return false;
    if (blocking->variable == tableau.nonbasic[edge.column])
        statuses[blocking->variable] = blocking->at;
    else
        pivotTo(tableau, statuses, blocking->variable, edge.column, blocking->at);
    return true;
}

bool releaseInfiniteLimits(const RankedLp& lp, Tableau& tableau, std::span<BasisStatus> statuses) {
    for (int column = 0; column < count(tableau.nonbasic); ++column) {
        const int variable = tableau.nonbasic[column];
        if (!std::isinf(lp.breakpoint(variable, statuses[variable])))
            continue;
        if (lp.isMv(variable)) {
            statuses[variable] = BasisStatus::AtRest;
            continue;
        }
        // The MV with the largest relative gain to this CV leaves the basis, which keeps G_A well conditioned.
        int best = -1;
        double largest = 0;
        for (const int mv : tableau.freeMvs())
            if (const double relativeGain = std::abs(lp.gains(variable - lp.mvCount(), mv) * tableau.rate(mv, column));
                relativeGain > largest) {
                largest = relativeGain;
                best = mv;
            }
        if (best < 0)
            return false;
        pivotTo(tableau, statuses, best, column, BasisStatus::AtRest);
    }
    return true;
}

std::optional<PrimalInfeasibility> worstInfeasibility(const RankedLp& lp, const Tableau& tableau,
                                                      std::span<const BasisStatus> statuses,
                                                      std::span<const double> values) {
    const std::vector<double>& units = tableau.gains->units;
    std::optional<PrimalInfeasibility> worst;
    double largest = tolerance::cancelledSum;
    for (const int variable : tableau.basic) {
        const double below = lp.low[variable] - values[variable];
        const double excess = std::max(below, values[variable] - lp.high[variable]);
        if (!(excess > largest * units[variable]) || isViolated(statuses[variable]))
            continue;
        const TableauRow rates(tableau, variable);
        double size = units[variable];
        for (int column = 0; column < tableau.mvCount(); ++column)
            size += std::abs(rates[column]) * units[tableau.nonbasic[column]];
        if (excess > largest * size) {
            largest = excess / size;
            worst = {variable, below > 0 ? 1 : -1};
        }
    }
    return worst;
}

void dualPivot(const RankedLp& lp, const PrimalInfeasibility& infeasibility, Pricer& pricer, Tableau& tableau,
               std::span<BasisStatus> statuses) {
    BasisStatus& status = statuses[infeasibility.variable];
    const auto edge = pricer.dualRatioTest(lp, tableau, statuses, infeasibility.variable, infeasibility.push);
    if (!edge) {
        status = infeasibility.push > 0 ? BasisStatus::Below : BasisStatus::Above;
        return;
    }
    status = infeasibility.push > 0 ? BasisStatus::AtLow : BasisStatus::AtHigh;
    BasisStatus& entering = statuses[tableau.nonbasic[edge->column]];
    entering = static_cast<BasisStatus>(static_cast<int>(entering) + edge->direction);
    tableau.pivot(infeasibility.variable, edge->column);
}

} // namespace shadowpair::optimizer
