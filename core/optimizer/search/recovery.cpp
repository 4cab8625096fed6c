#include "core/optimizer/search/recovery.h"

#include "core/optimizer/tolerances.h"

#include <algorithm>

namespace shadowpair::optimizer {
namespace {

/// Whether each floating variable is within the stretch that its place names, or at one of its ends.
bool keepsItsPlaces(const RankedLp& lp, const Tableau& tableau, std::span<const Place> places,
                    const Position& position) {
    return std::ranges::all_of(tableau.floating, [&](int variable) {
        const double value = position.values[variable];
        const auto atLeast = [&](double a, double b) {
            return a >= b || (std::isfinite(a - b) && b - a <= tolerance::recoveredSum * (position.sizes[variable] +
                                                                                          lp.sizeOf(variable, value)));
        };
        const Place place = places[variable];
        if (isBeyond(place))
            return place == Place::Below ? atLeast(lp.low[variable], value) : atLeast(value, lp.high[variable]);
        const bool kinked = lp.isMv(variable) && lp.hasCostKink(variable);
        return atLeast(value, lp.low[variable]) && atLeast(lp.high[variable], value) &&
               (!kinked ||
                (place == Place::Rising ? atLeast(value, lp.rest[variable]) : atLeast(lp.rest[variable], value)));
    });
}

/// The next breakpoint that way at which the slope of a rank or the cost changes, if there is one.
std::optional<Place> nextBreakpoint(const RankedLp& lp, int variable, Place place, int direction) {
    for (int next = static_cast<int>(place) + direction; next > 0 && next < static_cast<int>(Place::Above);
         next += direction)
        if (const auto at = static_cast<Place>(next);
            isPinned(at) && std::isfinite(at == Place::AtRest ? 0 : lp.breakpoint(variable, at)) &&
            (at != Place::AtRest || (lp.isMv(variable) && lp.hasCostKink(variable))))
            return at;
    return std::nullopt;
}

/// Follows an edge to its first breakpoint. False if there is none.
bool stepAlong(const RankedLp& lp, const Tableau& tableau, const Edge& edge, const Position& position,
               std::span<Place> places) {
    struct Halt {
        int variable;
        Place at;
        double distance;
        double latest; ///< with what rounding allows
        double pivot;
    };
    const int moving = tableau.pinned[edge.column];
    std::vector<Halt> stops;
    const auto consider = [&](int variable, double rate) {
        if (const auto at =
                rate == 0 ? std::nullopt : nextBreakpoint(lp, variable, places[variable], rate > 0 ? 1 : -1)) {
            const double distance = (lp.breakpoint(variable, *at) - position.values[variable]) / rate;
            stops.push_back(
                {variable, *at, distance,
                 std::max(distance, 0.0) + tolerance::cancelledSum * position.sizes[variable] / std::abs(rate),
                 variable == moving ? infinity : std::abs(rate) / tableau.gains->units[variable]});
        }
    };
    consider(moving, edge.direction);
    for (const int variable : tableau.floating)
        consider(variable, edge.direction * tableau.rate(variable, edge.column));
    if (stops.empty())
        return false;
    const double latest = std::ranges::min(stops, {}, &Halt::latest).latest;
    const Halt stop =
        std::ranges::max(stops, {}, [&](const Halt& each) { return each.distance <= latest ? each.pivot : -1; });
    places[moving] = static_cast<Place>(static_cast<int>(places[moving]) + edge.direction);
    places[moving] = !lp.isMv(moving) && places[moving] == Place::Falling ? Place::Rising : places[moving];
    places[stop.variable] = stop.at;
    return true;
}

} // namespace

bool finishLeniently(const RankedLp& lp, BasisCache& cache, std::span<Place> places, Position& position) {
    for (int step = 0; step < 2 * lp.variableCount(); ++step) {
        // An MV that rests on a limit can't leave its rest toward that side.
        for (int mv = 0; mv < lp.mvCount(); ++mv)
            if (places[mv] == Place::AtRest && (lp.rest[mv] == lp.low[mv] || lp.rest[mv] == lp.high[mv]) &&
                !lp.hasCostKink(mv))
                places[mv] = lp.rest[mv] == lp.low[mv] ? Place::AtLow : Place::AtHigh;
        const auto basis = cache.find(places);
        if (!basis)
            return false;
        std::vector<Place> located(places.begin(), places.end());
        locate(lp, *basis, located, position, CvSizes::Exact);
        if (!keepsItsPlaces(lp, *basis, places, position))
            return false;
        Pricing pricing;
        Pricer().price(lp, *basis, places, pricing);
        if (!pricing.improving || pricing.improving->level > level::cost)
            return true;
        if (!stepAlong(lp, *basis, *pricing.improving, position, places))
            return false;
    }
    return false;
}

} // namespace shadowpair::optimizer
