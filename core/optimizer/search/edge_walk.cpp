#include "core/optimizer/search/edge_walk.h"

#include "core/optimizer/tolerances.h"

#include <algorithm>
#include <array>

namespace shadowpair::optimizer {
namespace {

/// A breakpoint met along an edge.
struct Stop {
    int variable = 0;
    Place at = Place::AtLow;
    double rate = 0;
    double distance = 0;
    double size = 0; ///< of the terms of `distance`
};

class RatioTest {
public:
    RatioTest(const RankedLp& lp, const Edge& edge, const Position& position, const Tableau& tableau,
              std::span<const Place> places)
        : m_lp(lp), m_edge(edge), m_position(position), m_tableau(tableau), m_places(places) {}

    std::optional<Stop> firstStop() {
        auto first = stopOf(m_tableau.pinned[m_edge.column], m_edge.direction);
        for (const int variable : m_tableau.floating) {
            const double rate = m_edge.direction * m_tableau.rate(variable, m_edge.column);
            if (rate == 0)
                continue;
            const auto stop = stopOf(variable, rate);
            if (stop && (!first || comesBefore(*stop, *first)))
                first = stop;
        }
        return first;
    }

private:
    /// A variable's next breakpoint. Those of objectives that matter less than the one being improved are passed.
    std::optional<Stop> stopOf(int variable, double rate) const {
        constexpr std::array upward{Place::AtLow, Place::AtRest, Place::AtHigh};
        for (int step = 0; step < count(upward); ++step) {
            const Place at = upward[rate > 0 ? step : 2 - step];
            const bool ahead = rate > 0 ? at > m_places[variable] : at < m_places[variable];
            if (!ahead || (at == Place::AtRest && !m_lp.isMv(variable)) || m_lp.levelOf(variable, at) > m_edge.level)
                continue;
            const double bound = m_lp.breakpoint(variable, at);
            if (std::isinf(bound))
                continue;
            const double size = (m_position.sizes[variable] + m_lp.sizeOf(variable, bound)) / std::abs(rate);
            return Stop{variable, at, rate, (bound - m_position.values[variable]) / rate, size};
        }
        return std::nullopt;
    }

    /// How the distance to a stop grows as a CV's limits are widened. Its `column` is -1 if it floats.
    double growthWhenWidened(const Stop& stop, int cv, int column) const {
        const double own = cv == stop.variable ? widening(m_lp, cv, stop.at) / stop.rate : 0;
        if (column < 0)
            return own;
        const double follows = isPinned(m_places[stop.variable]) ? (column == m_edge.column ? 1 : 0)
                                                                 : m_tableau.rate(stop.variable, column);
        return own - follows * widening(m_lp, cv, m_places[cv]) / stop.rate;
    }

    bool comesBefore(const Stop& a, const Stop& b) {
        if (std::abs(a.distance - b.distance) > tolerance::cancelledSum * (a.size + b.size))
            return a.distance < b.distance;
        if (m_columns.empty()) {
            m_columns.assign(m_lp.variableCount(), -1);
            for (int column = 0; column < m_tableau.mvCount(); ++column)
                m_columns[m_tableau.pinned[column]] = column;
        }
        for (int cv = m_lp.variableCount() - 1; cv >= m_lp.mvCount(); --cv) {
            const double x = growthWhenWidened(a, cv, m_columns[cv]);
            const double y = growthWhenWidened(b, cv, m_columns[cv]);
            if (std::abs(x - y) > tolerance::cancelledSum * (std::abs(x) + std::abs(y)))
                return x < y;
        }
        return false;
    }

    const RankedLp& m_lp;
    const Edge& m_edge;
    const Position& m_position;
    const Tableau& m_tableau;
    std::span<const Place> m_places;
    std::vector<int> m_columns; ///< of each variable, once there is a tie
};

void swapPinned(Tableau& tableau, std::span<Place> places, int variable, int column, Place at) {
    places[tableau.pinned[column]] = Place::Rising; // until `locate` places it
    places[variable] = at;
    tableau.exchange(variable, column);
}

} // namespace

bool followEdge(const RankedLp& lp, const Edge& edge, const Position& position, Tableau& tableau,
                std::span<Place> places) {
    const auto stop = RatioTest(lp, edge, position, tableau, places).firstStop();
    if (!stop)
        return false;
    if (stop->variable == tableau.pinned[edge.column])
        places[stop->variable] = stop->at;
    else
        swapPinned(tableau, places, stop->variable, edge.column, stop->at);
    return true;
}

bool releaseVanishedLimits(const RankedLp& lp, Tableau& tableau, std::span<Place> places) {
    for (int column = 0; column < count(tableau.pinned); ++column) {
        const int variable = tableau.pinned[column];
        if (!std::isinf(lp.breakpoint(variable, places[variable])))
            continue;
        if (lp.isMv(variable)) {
            places[variable] = Place::AtRest;
            continue;
        }
        // Rest the MV with the largest relative gain to this CV, which keeps the remaining G_A well conditioned.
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
        swapPinned(tableau, places, best, column, Place::AtRest);
    }
    return true;
}

} // namespace shadowpair::optimizer
