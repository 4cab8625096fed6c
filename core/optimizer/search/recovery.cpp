#include "core/optimizer/search/recovery.h"

#include <algorithm>
#include <set>

namespace shadowpair::optimizer {
namespace {

class StagedSearch {
public:
    StagedSearch(const RankedLp& lp, FactorisationCache& cache, double share, std::span<BasisStatus> statuses,
                 PrimalSolution& primal)
        : m_lp(lp), m_cache(cache), m_share(share), m_statuses(statuses), m_primal(primal), m_faces(statuses.size()) {}

    SearchEnd run() {
        std::set<int> levels{level::mvBounds};
        for (int cost = level::cost; cost <= m_lp.lastCostLevel(); ++cost)
            levels.insert(cost);
        for (int variable = 0; variable < m_lp.variableCount(); ++variable)
            if (m_lp.isMv(variable))
                levels.insert(level::firstMove + variable);
            else
                levels.insert({m_lp.objectives.below[variable].level, m_lp.objectives.above[variable].level});
        if (!factor())
            return SearchEnd::Failed;
        int pivotsLeft = 4 * m_lp.variableCount() + 200;
        for (const int level : levels) {
            m_level = level;
            while (const auto edge = steepestEdge()) {
                if (!pivot(*edge))
                    return level::isCost(level) ? SearchEnd::Unbounded : SearchEnd::Failed;
                if (--pivotsLeft < 0 || !factor())
                    return SearchEnd::Failed;
            }
            stayOnOptimalFace();
        }
        return confirmFeasibility() ? SearchEnd::Certified : SearchEnd::Failed;
    }

private:
    /// The statuses that a variable may take without harm to the objectives that are already minimised.
    struct Face {
        BasisStatus first = BasisStatus::Below;
        BasisStatus last = BasisStatus::Above;
    };

    /// Returns the next status along a variable's axis.
    BasisStatus next(int variable, BasisStatus status, int direction) const {
        const auto found = static_cast<BasisStatus>(static_cast<int>(status) + direction);
        const bool onlyForMvs = found == BasisStatus::Falling || found == BasisStatus::AtRest;
        return onlyForMvs && !m_lp.isMv(variable) ? next(variable, found, direction) : found;
    }

    BasisStatus endOfFace(int variable, int direction) const {
        return direction > 0 ? m_faces[variable].last : m_faces[variable].first;
    }

    /// Returns the slope of the current objective in one piece of a variable's axis.
    double slope(int variable, BasisStatus piece) const {
        if (isViolated(piece)) {
            const bool below = piece == BasisStatus::Below;
            const auto [level, weight] = m_lp.penaltyOf(variable, below);
            return level != m_level ? 0 : (below ? -weight : weight);
        }
        const bool rising = piece == BasisStatus::Rising;
        if (m_lp.isMv(variable) && level::isCost(m_level))
            return m_lp.costSlope(m_level, variable, rising);
        return m_level != level::firstMove + variable ? 0 : (rising ? 1 : -1);
    }

    /// Returns the next breakpoint at which the slope changes or the face ends, or else the end of the axis.
    BasisStatus nextStop(int variable, int direction) const {
        BasisStatus at = m_statuses[variable];
        while (at != endOfFace(variable, direction)) {
            at = next(variable, at, direction);
            if (isNonbasic(at) && std::isfinite(m_lp.breakpoint(variable, at)) &&
                slope(variable, next(variable, at, 1)) != slope(variable, next(variable, at, -1)))
                break;
        }
        return at;
    }

    /// Returns how far a basic variable is beyond the end of its piece in this direction, less what `share` allows.
    double excess(int variable, int direction, double share) const {
        if (m_statuses[variable] == (direction > 0 ? BasisStatus::Above : BasisStatus::Below))
            return -infinity;
        const double bound = m_lp.breakpoint(variable, next(variable, m_statuses[variable], direction));
        return direction * (m_primal.values[variable] - bound) - share * m_primal.sizes[variable];
    }

    /// Factors the basis and computes the values. A basic variable keeps its status until it is clearly in another
    /// piece.
    bool factor() {
        m_basis = m_cache.find(m_statuses);
        if (!m_basis)
            return false;
        computeValues(m_lp, *m_basis, m_statuses, m_primal);
        computeSizes();
        for (const int variable : m_basis->basic)
            for (const int direction : {1, -1})
                for (BasisStatus& status = m_statuses[variable];
                     excess(variable, direction, tolerance::recoveredSum) > 0 &&
                     next(variable, status, direction) != endOfFace(variable, direction);)
                    status = next(variable, next(variable, status, direction), direction);
        return true;
    }

    /// Computes each edge's length and each value's size. These are norms in the equilibrated units, since an entry of
    /// the tableau that is itself noise says nothing of the terms that it came from.
    void computeSizes() {
        const int n = m_lp.mvCount();
        const Gains& gains = *m_basis->gains;
        m_basis->findFastestRates(m_fastest);
        m_primal.sizes.assign(m_primal.values.size(), 0);
        for (int mv = 0; mv < n; ++mv)
            for (int column = 0; column < n; ++column)
                if (const double rate = std::abs(m_basis->mvRates[mv][column]); rate != 0) {
                    const int variable = m_basis->nonbasic[column];
                    const double size = m_lp.sizeOf(variable, m_primal.values[variable]);
                    m_primal.sizes[mv] =
                        std::max({m_primal.sizes[mv], rate * size, gains.units[mv] / gains.units[variable] * size});
                }
        sumRowSizes(gains.ofMv, m_primal.sizes.data(), m_primal.sizes.data() + n);
        for (const int variable : m_basis->basic)
            m_primal.sizes[variable] += m_lp.rounding[variable];
    }

    /// Returns the reduced cost of an edge, or 0 if it is negligible. `steepestEdge` must have set the gradient.
    double reducedCost(int column, int direction) const {
        const int entering = m_basis->nonbasic[column];
        double sum = direction * slope(entering, next(entering, m_statuses[entering], direction));
        double size = std::abs(sum);
        for (int mv = 0; mv < m_lp.mvCount(); ++mv)
            if (const double rate = m_basis->mvRates[mv][column]; rate != 0) {
                sum += direction * rate * m_gradient[mv];
                size += m_fastest[column] * m_basis->gains->units[mv] * m_gradientSizes[mv];
            }
        return unlessCancelled(sum, size, m_share);
    }

    /// Returns the edge within the face along which the current objective falls most steeply, if it falls along any.
    std::optional<Edge> steepestEdge() {
        const int n = m_lp.mvCount();
        m_gradient.assign(n, 0);
        m_gradientSizes.assign(n, 0);
        const auto add = [&](int mv, double term) {
            m_gradient[mv] += term;
            m_gradientSizes[mv] += std::abs(term);
        };
        for (const int mv : m_basis->freeMvs())
            add(mv, slope(mv, m_statuses[mv]));
        for (const int cv : m_basis->basicCvs())
            if (const double weight = slope(cv, m_statuses[cv]); weight != 0)
                for (const auto& [mv, gain] : m_basis->gains->ofCv[cv - n])
                    add(mv, weight * gain);
        std::optional<Edge> steepest;
        double least = 0;
        for (int column = 0; column < n; ++column)
            for (const int direction : {1, -1})
                if (const int variable = m_basis->nonbasic[column];
                    m_statuses[variable] != endOfFace(variable, direction))
                    if (const double descent = reducedCost(column, direction) / m_fastest[column]; descent < least) {
                        least = descent;
                        steepest = {column, direction, m_level};
                    }
        return steepest;
    }

    /// Harris's ratio test takes the largest pivot among the breakpoints that come first within rounding. Returns false
    /// if the edge is unbounded.
    bool pivot(const Edge& edge) {
        struct Stop {
            int variable;
            BasisStatus at;
            double distance;
            double pivot;
        };
        std::vector<Stop> stops;
        double longestStep = infinity;
        const auto consider = [&](int variable, double rate, double pivotSize) {
            const BasisStatus at = nextStop(variable, rate > 0 ? 1 : -1);
            if (!isNonbasic(at) || std::isinf(m_lp.breakpoint(variable, at)))
                return;
            const double distance = (m_lp.breakpoint(variable, at) - m_primal.values[variable]) / rate;
            const double allowance = tolerance::recoveredSum / 2 * m_primal.sizes[variable] / std::abs(rate);
            longestStep = std::min(longestStep, std::max(distance, 0.0) + allowance);
            stops.push_back({variable, at, distance, pivotSize});
        };
        const int entering = m_basis->nonbasic[edge.column];
        consider(entering, edge.direction, infinity);
        const std::vector<double>& norms = m_basis->gains->norms;
        for (const int variable : m_basis->basic)
            if (const double rate = edge.direction * m_basis->rate(variable, edge.column);
                std::abs(rate) > m_share * m_fastest[edge.column] * norms[variable])
                consider(variable, rate, std::abs(rate) / norms[variable]);
        if (stops.empty())
            return false;
        const Stop leaving = std::ranges::max(
            stops, {}, [&](const Stop& stop) { return stop.distance <= longestStep ? stop.pivot : -1; });
        m_statuses[entering] = next(entering, m_statuses[entering], edge.direction);
        m_statuses[leaving.variable] = leaving.at;
        return true;
    }

    /// Closes every edge that has a reduced cost, and keeps each variable from crossing a kink of the current
    /// objective.
    void stayOnOptimalFace() {
        for (int variable = 0; variable < m_lp.variableCount(); ++variable)
            m_faces[variable] = {nextStop(variable, -1), nextStop(variable, 1)};
        for (int column = 0; column < m_lp.mvCount(); ++column) {
            const int variable = m_basis->nonbasic[column];
            const BasisStatus status = m_statuses[variable];
            // An MV's bounds are hard, however small their penalty is in its units.
            const bool hard = m_level == level::mvBounds && m_lp.isMv(variable);
            if (reducedCost(column, -1) > 0 || (hard && status == BasisStatus::AtLow))
                m_faces[variable].first = status;
            if (reducedCost(column, 1) > 0 || (hard && status == BasisStatus::AtHigh))
                m_faces[variable].last = status;
        }
    }

    /// Returns whether the basis is primal feasible, and counts each limit that is violated by next to nothing as met.
    bool confirmFeasibility() {
        for (const int variable : m_basis->basic) {
            BasisStatus& status = m_statuses[variable];
            const int inward = status == BasisStatus::Below ? 1 : -1;
            if (isViolated(status) && excess(variable, inward, -m_share) >= 0)
                status = next(variable, next(variable, status, inward), inward);
            const double allowed = tolerance::recoveredDrift * m_share;
            if ((m_lp.isMv(variable) && isViolated(status)) ||
                !(excess(variable, 1, allowed) <= 0 && excess(variable, -1, allowed) <= 0))
                return false;
        }
        return true;
    }

    const RankedLp& m_lp;
    FactorisationCache& m_cache;
    double m_share;
    std::span<BasisStatus> m_statuses;
    PrimalSolution& m_primal;
    std::vector<Face> m_faces;
    int m_level = level::mvBounds; ///< the objective that is being minimised
    std::shared_ptr<const FactoredBasis> m_basis;
    std::vector<double> m_fastest;  ///< see `Tableau::findFastestRates`
    std::vector<double> m_gradient; ///< for each MV, the slope of the basic variables' part of the objective
    std::vector<double> m_gradientSizes;
};

} // namespace

SearchEnd minimiseInStages(const RankedLp& lp, FactorisationCache& cache, double share, std::span<BasisStatus> statuses,
                           PrimalSolution& primal) {
    return StagedSearch(lp, cache, share, statuses, primal).run();
}

} // namespace shadowpair::optimizer
