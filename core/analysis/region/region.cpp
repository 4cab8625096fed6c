#include "core/analysis/region.h"

#include "core/analysis/region/cones.h"
#include "core/analysis/region/followers.h"
#include "core/analysis/region/site_region.h"
#include "core/analysis/region/slice.h"
#include "core/controller/limits.h"
#include "core/controller/text.h"

#include <fmt/format.h>

#include <algorithm>

namespace shadowpair {

using namespace analysis;

namespace {

Warnings regionWarnings(const Controller& controller, const Explanation& explanation, const Slice& slice) {
    const Region& region = slice.region;
    Warnings warnings;
    const bool held = region.others == Others::Hold;
    if (held && count(controller.mvs) > 2)
        warnings.push_back(
            fmt::format("The other MVs are held {}. Pairings here are those of these two alone, and may differ from "
                        "the whole controller's. A new cost or limit can move the others too, and then the region and "
                        "cones change.",
                        explanation.answered() ? "at their targets" : "where they are"));
    std::vector<std::string> moved;
    for (const RegionLine& line : region.lines)
        if (line.givenUp)
            moved.push_back(line.name);
    if (!moved.empty())
        warnings.push_back(fmt::format("Given up, and so drawn at the target: {}. Ranks put the optimum there{}.",
                                       listed(moved),
                                       held ? ", so pairings here may differ from the controller's" : ""));
    for (const int index : region.mvs) {
        const Mv& mv = controller.mvs[index];
        if (!mv.inService)
            warnings.push_back(fmt::format("{} is out of service, so it can't move.", mv.name));
        else if (std::isnan(mv.value))
            warnings.push_back(fmt::format("The value of {} is not known, so it is drawn as not moving.", mv.name));
        else if (mv.minMove)
            warnings.push_back(fmt::format("{} is a minimum-movement MV: only the size of its cost counts, cost "
                                           "contours bend where its move is 0, and the optimum may be no vertex.",
                                           mv.name));
    }
    if (slice.polygon.empty)
        warnings.emplace_back("No move of these two MVs meets all the limits.");
    return warnings;
}

Region heldRegion(const Controller& controller, const Explanation& explanation, std::array<int, 2> mvs) {
    Slice slice = sliceThrough(controller, explanation, mvs);
    Region& region = slice.region;
    region.warnings = regionWarnings(controller, explanation, slice);
    if (slice.polygon.empty)
        return region;
    solveRegion(region, slice.controller, slice.polygon);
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
            return gap == 0 ? 0 : gap / (slice.polygon.slack[i].*axis + share * extent.*axis);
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
    region.warnings = regionWarnings(followers.controller(), followers.explanation(), slice);
    if (!followers.mvs().empty()) {
        const Point own = region.cost;
        const Point through = followers.costThrough(costs);
        region.cost = {costs[mvs[0]] + through.x, costs[mvs[1]] + through.y};
        region.costThroughCvs = {region.cost.x - own.x, region.cost.y - own.y};
    } else if (!slice.polygon.empty) {
        solveRegion(region, slice.controller, slice.polygon);
    }
    markOptimum(slice, movesOf(followers.explanation(), mvs));
    followers.lift(region);
    return region;
}

/// Empty if the explanation says who holds what, and where everything stands.
std::string_view whyNoneCanFollow(const Explanation& explanation, std::array<int, 2> mvs) {
    if (!explanation.answered())
        return "there is no optimum";
    if (!explanation.resolved())
        return "the record does not say which CV each one holds";
    const auto unknownMove = [&](int mv) { return std::isnan(explanation.moves[mv]); };
    if (std::ranges::any_of(mvs, unknownMove) || std::ranges::any_of(explanation.pairing.mvs, unknownMove))
        return "the record lacks some of the moves";
    return {};
}

} // namespace

double RegionLine::limitAt(double newOffset) const {
    const double level = side == Side::Low ? origin - newOffset : origin + newOffset;
    if (field == Field::MaxStep)
        return variable.kind == Kind::Mv && !follower ? std::abs(newOffset) : std::abs(level - shift);
    return transform.fromStraight(level) + shift;
}

Region regionOf(const Controller& controller, const Explanation& explanation, int firstMv, int secondMv) {
    return regionOf(controller, explanation, {firstMv, secondMv}, Others::Hold);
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
    std::string_view hindrance = whyNoneCanFollow(explanation, mvs);
    if (others == Others::Follow && hindrance.empty()) {
        followers = Followers::eliminate(plain, optimum, explanation.pairs, mvs);
        hindrance = "without these two, their gains on the CVs that they hold are singular";
    }
    Region region = followers
                        ? followedRegion(*followers, mvs, site ? site->costsInEffect() : explanation.pairing.costs)
                        : heldRegion(plain, optimum, mvs);
    if (site)
        region = site->lift(std::move(region));
    if (followers)
        region.labels = {explanation.pairing.labels[mvs[0]], explanation.pairing.labels[mvs[1]]};
    else if (others == Others::Follow && count(controller.mvs) > 2)
        region.warnings.insert(region.warnings.begin(), fmt::format("The other MVs can't follow: {}.", hindrance));
    return region;
}

} // namespace shadowpair
