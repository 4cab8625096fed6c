#include "core/analysis/region.h"

#include "core/analysis/region/followers.h"
#include "core/analysis/region/site_region.h"
#include "core/analysis/region/slice.h"
#include "core/controller/limits.h"

#include <algorithm>

namespace shadowpair {

using namespace analysis;

namespace {

Region regionOfTwoAlone(const Controller& controller, const Explanation& explanation, std::array<int, 2> mvs) {
    Slice slice = sliceThrough(controller, explanation, mvs);
    Region& region = slice.region;
    if (region.infeasible)
        return region;
    solveSlice(slice);
    // Where the slice is too ill-conditioned to solve, the whole controller's optimum is still its optimum.
    const Point moves = movesOf(explanation, mvs);
    if (!region.optimum && region.cones.empty() && std::isfinite(moves.x + moves.y))
        region.optimum = moves;
    return region;
}

void markOptimum(Slice& slice, Point optimum) {
    constexpr double share = 1e-6; // of the polygon's extent: elimination adds rounding that its lines don't know of
    Point extent;
    std::vector<RegionVertex>& vertices = slice.region.vertices;
    for (RegionVertex& vertex : vertices) {
        extent = {std::max(extent.x, std::abs(vertex.move.x - optimum.x)),
                  std::max(extent.y, std::abs(vertex.move.y - optimum.y))};
        vertex.optimal = false;
    }
    const auto distance = [&](int i) {
        const auto along = [&](double Point::* axis) {
            const double gap = std::abs(vertices[i].move.*axis - optimum.*axis);
            return gap == 0 ? 0 : gap / (slice.polygon.uncertainty[i].*axis + share * extent.*axis);
        };
        return std::max(along(&Point::x), along(&Point::y));
    };
    slice.region.optimum = optimum;
    if (vertices.empty())
        return;
    const int nearest = std::ranges::min(firstIndices(count(vertices)), {}, distance);
    vertices[nearest].optimal = distance(nearest) <= 1;
}

/// `costs` are those in effect at the optimum.
Region followedRegion(const Followers& followers, std::array<int, 2> mvs, std::span<const double> costs) {
    Slice slice = sliceThrough(followers.controller(), followers.explanation(), mvs);
    Region& region = slice.region;
    region.others = Others::Follow;
    if (!followers.mvs().empty()) {
        const Point through = followers.costThrough(costs);
        region.cost = {costs[mvs[0]] + through.x, costs[mvs[1]] + through.y};
    } else if (!region.infeasible) {
        solveSlice(slice);
    }
    markOptimum(slice, movesOf(followers.explanation(), mvs));
    followers.lift(region);
    return region;
}

/// There is no obstacle if the explanation says which MV holds which CV, and how far each moves.
std::optional<FollowObstacle> obstacleToFollowing(const Explanation& explanation, std::array<int, 2> mvs) {
    if (!explanation.answered())
        return FollowObstacle::NoOptimum;
    if (!explanation.resolved())
        return FollowObstacle::UnknownPairs;
    const auto unknownMove = [&](int mv) { return std::isnan(explanation.moves[mv]); };
    if (std::ranges::any_of(mvs, unknownMove) || std::ranges::any_of(explanation.pairing.mvs, unknownMove))
        return FollowObstacle::UnknownMoves;
    return {};
}

} // namespace

double RegionLine::limitAt(double newOffset) const {
    const double level = side == Side::Low ? origin - newOffset : origin + newOffset;
    if (field == Field::MaxStep)
        return variable.kind == Kind::Mv && !follower ? std::abs(newOffset) : std::abs(level - shift);
    return transform.fromStraight(level) + shift;
}

Region regionOf(const Controller& controller, const Explanation& explanation, std::array<int, 2> mvs, Others others) {
    if (mvs[0] == mvs[1] || std::ranges::min(mvs) < 0 || std::ranges::max(mvs) >= count(controller.mvs))
        throw InputError("A region needs two different MVs.");
    std::optional<SiteRegion> site;
    if (!isPlain(controller) || !costsThroughCvs(controller).empty())
        site.emplace(controller, explanation);
    const Controller& plain = site ? site->controller() : controller;
    const Explanation& optimum = site ? site->explanation() : explanation;

    std::optional<Followers> followers;
    const std::optional<FollowObstacle> obstacle = obstacleToFollowing(explanation, mvs);
    if (others == Others::Follow && !obstacle)
        followers = Followers::eliminate(plain, optimum, explanation.pairs, mvs);
    Region region = followers
                        ? followedRegion(*followers, mvs, site ? site->costsInEffect() : explanation.pairing.costs)
                        : regionOfTwoAlone(plain, optimum, mvs);
    if (site)
        region = site->lift(std::move(region));
    if (followers)
        region.labels = {explanation.pairing.labels[mvs[0]], explanation.pairing.labels[mvs[1]]};
    else if (others == Others::Follow && count(controller.mvs) > 2)
        region.obstacle = obstacle.value_or(FollowObstacle::SingularGains);
    return region;
}

} // namespace shadowpair
