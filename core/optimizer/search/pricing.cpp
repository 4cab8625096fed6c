#include "core/optimizer/search/pricing.h"

#include "core/optimizer/wide_loops.h"

#include <algorithm>

namespace shadowpair::optimizer {
namespace {

constexpr int beforeAllLevels = level::mvBounds - 1;

SHADOWPAIR_WIDE_LOOPS void addWeighted(std::span<const double> rates, double weight, double* __restrict slopes,
                                       double* __restrict sizes) {
    for (std::size_t i = 0; i < rates.size(); ++i) {
        slopes[i] += weight * rates[i];
        sizes[i] += std::abs(weight * rates[i]);
    }
}

} // namespace

void Pricer::computeSlopes(const RankedLp& lp, const Tableau& tableau, std::span<const BasisStatus> statuses) {
    m_lp = &lp;
    m_tableau = &tableau;
    m_statuses = statuses;
    m_borderline = false;
    addPenalties();
    m_costs.resize(tableau.freeMvCount);
    for (int costLevel = level::cost; costLevel <= lp.lastCostLevel(); ++costLevel) {
        std::ranges::transform(tableau.freeMvs(), m_costs.begin(), [&](int mv) {
            const bool rising = !lp.hasCostKink(mv) || statuses[mv] > BasisStatus::AtRest;
            return SparseEntry{mv, lp.costSlope(costLevel, mv, rising)};
        });
        const int row = count(m_levels);
        sumSizedTerms(m_slopes[row], m_sizes[row], m_costs, tableau.mvRates);
        m_levels.push_back(costLevel);
        for (const Term& term : m_penalties)
            if (term.level == costLevel)
                addWeighted(TableauRow(tableau, term.variable).all(), term.weight, m_slopes[row].data(),
                            m_sizes[row].data());
    }
}

/// Lists the violated limits, and sums the slopes of those that are ranked before the costs.
void Pricer::addPenalties() {
    m_penalties.clear();
    for (const int variable : m_tableau->basic)
        if (isViolated(m_statuses[variable])) {
            const bool below = m_statuses[variable] == BasisStatus::Below;
            const auto [level, weight] = m_lp->penaltyOf(variable, below);
            m_penalties.push_back({level, variable, below ? -weight : weight});
        }
    std::ranges::sort(m_penalties, {}, [](const Term& term) { return std::pair(term.level, term.variable); });
    const int mostLevels = count(m_penalties) + count(m_lp->objectives.costs);
    m_slopes.reshape(mostLevels, m_tableau->mvCount());
    m_sizes.reshape(mostLevels, m_tableau->mvCount());
    m_levels.clear();
    m_norms.clear();
    for (const Term& term : m_penalties) {
        if (term.level == level::cost)
            break;
        if (m_levels.empty() || m_levels.back() != term.level) {
            std::ranges::fill(m_slopes[count(m_levels)], 0);
            std::ranges::fill(m_sizes[count(m_levels)], 0);
            m_levels.push_back(term.level);
            m_norms.push_back(0);
        }
        m_norms.back() += std::abs(term.weight) * m_tableau->gains->norms[term.variable];
        const int last = count(m_levels) - 1;
        addWeighted(TableauRow(*m_tableau, term.variable).all(), term.weight, m_slopes[last].data(),
                    m_sizes[last].data());
    }
    if (!m_levels.empty())
        m_tableau->findFastestRates(m_fastest);
}

/// Returns the size that a rank's reduced cost would have if every MV that moves along the edge moved as fast as the
/// fastest. Unlike the size of its terms, this exposes a rate that is itself only the noise of collinear gains.
double Pricer::sizeByNorm(int level, int column) const {
    const Gains& gains = *m_tableau->gains;
    double norm = 0;
    for (const Term& term : m_penalties)
        if (term.level == level)
            for (const auto& [mv, gain] : gains.ofCv[term.variable - m_lp->mvCount()])
                norm += m_tableau->mvRates[mv][column] != 0 ? std::abs(term.weight * gain) * gains.units[mv] : 0;
    return norm * m_fastest[column];
}

void Pricer::price(const RankedLp& lp, const Tableau& tableau, std::span<const BasisStatus> statuses,
                   Pricing& pricing) {
    computeSlopes(lp, tableau, statuses);
    pricing.improving.reset();
    pricing.ties.clear();
    std::pair<int, double> bestMerit;
    for (int column = 0; column < tableau.mvCount(); ++column)
        for (const int direction : {1, -1}) {
            if (leavesMvBounds(column, direction))
                continue;
            const ReducedCost first = firstReducedCost(beforeAllLevels, column, direction);
            const Edge edge{column, direction, first.level};
            if (first.rate > 0) {
                if (first.level >= level::firstMove)
                    pricing.ties.push_back(edge);
                continue;
            }
            if (pricing.improving && pricing.improving->level < first.level)
                continue;
            const auto merit = meritOf(edge, first);
            if (!pricing.improving || first.level < pricing.improving->level || merit < bestMerit) {
                pricing.improving = edge;
                bestMerit = merit;
            }
        }
    pricing.borderline = m_borderline;
}

std::optional<Edge> Pricer::dualRatioTest(const RankedLp& lp, const Tableau& tableau,
                                          std::span<const BasisStatus> statuses, int variable, int push) {
    computeSlopes(lp, tableau, statuses);
    const TableauRow rates(tableau, variable);
    const RankedLp::Penalty& givingUp = lp.penaltyOf(variable, push > 0);
    std::pair least(-givingUp.level, givingUp.weight);
    std::optional<Edge> cheapest;
    for (int column = 0; column < tableau.mvCount(); ++column) {
        const double rate = push * rates[column];
        const int direction = rate > 0 ? 1 : -1;
        if (rate == 0 || leavesMvBounds(column, direction))
            continue;
        const ReducedCost slope = firstReducedCost(beforeAllLevels, column, direction);
        if (const std::pair harm(-slope.level, slope.rate / std::abs(rate)); harm < least) {
            least = harm;
            cheapest = {column, direction, slope.level};
        }
    }
    return cheapest;
}

bool Pricer::leavesLimits(int variable, int direction) const {
    return m_statuses[variable] == (direction > 0 ? BasisStatus::AtHigh : BasisStatus::AtLow);
}

bool Pricer::leavesMvBounds(int column, int direction) const {
    return m_lp->isMv(m_tableau->nonbasic[column]) && leavesLimits(m_tableau->nonbasic[column], direction);
}

/// Returns whether a nonbasic MV's move is positive just after it leaves its breakpoint.
bool Pricer::risingAfter(int mv, int direction) const {
    return m_statuses[mv] == BasisStatus::AtRest ? direction > 0 : m_statuses[mv] == BasisStatus::AtHigh;
}

/// Ranks improving edges, smallest first. To regain a limit, it prefers the edge that harms the next objective least
/// for what it gains, which is the dual simplex method's choice and usually ends the search at once.
std::pair<int, double> Pricer::meritOf(const Edge& edge, const ReducedCost& first) {
    if (first.level >= level::cost)
        return {0, first.rate / first.size};
    const ReducedCost next = firstReducedCost(first.level, edge.column, edge.direction);
    return {next.rate > 0 ? -next.level : std::numeric_limits<int>::min(), next.rate / -first.rate};
}

/// Returns the first non-zero reduced cost of an edge at a level past `skipped`. There always is one, as some MV moves.
inline Pricer::ReducedCost Pricer::firstReducedCost(int skipped, int column, int direction) {
    const int variable = m_tableau->nonbasic[column];
    const bool isMv = m_lp->isMv(variable);
    RankedLp::Penalty own{level::cost, 0}; // what an entering CV itself adds
    if (!isMv && leavesLimits(variable, direction))
        own = m_lp->penaltyOf(variable, direction < 0);
    for (int index = 0; index < count(m_levels); ++index) {
        const int level = m_levels[index];
        if (own.level > skipped && own.level < level && own.weight != 0)
            return {own.level, own.weight, own.weight};
        if (level <= skipped)
            continue;
        const double added = isMv && level >= level::cost
                                 ? direction * m_lp->costSlope(level, variable, risingAfter(variable, direction))
                                 : (own.level == level ? own.weight : 0);
        ReducedCost slope{level, added + direction * m_slopes[index][column], std::abs(added) + m_sizes[index][column]};
        // A rank's reduced cost has a wider tolerance, which matters only if it is small beside a cheap bound.
        if (level != level::mvBounds && level < level::cost && slope.rate != 0 &&
            std::abs(slope.rate) <
                tolerance::borderlineFactor * tolerance::negligibleGiveUp * m_norms[index] * m_fastest[column])
            slope.size = sizeByNorm(level, column) * (tolerance::negligibleGiveUp / tolerance::cancelledSum);
        if (signOfSum(slope.rate, slope.size, m_borderline) != 0)
            return slope;
        skipped = level;
    }
    return movementReducedCost(column, direction);
}

/// Returns the reduced cost of least movement: the slope of |move| for the earliest MV that moves along the edge.
Pricer::ReducedCost Pricer::movementReducedCost(int column, int direction) const {
    int earliest = m_tableau->nonbasic[column];
    double rate = m_lp->isMv(earliest) && !risingAfter(earliest, direction) ? -direction : direction;
    for (const int mv : m_tableau->freeMvs())
        if (const double follows = m_tableau->mvRates[mv][column]; mv < earliest && follows != 0) {
            earliest = mv;
            rate = (m_statuses[mv] > BasisStatus::AtRest ? direction : -direction) * follows;
        }
    return {level::firstMove + earliest, rate, std::abs(rate)};
}

} // namespace shadowpair::optimizer
