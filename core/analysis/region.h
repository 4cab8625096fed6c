#pragma once

// The geometry of two MVs' moves, with given-up limits moved to the targets.

#include "core/controller/field.h"
#include "core/pairing/explanation.h"

#include <array>

namespace shadowpair {

/// Moves of the first and second MV; or, in cost space, their costs.
struct Point {
    double x = 0;
    double y = 0;
};

/// What the other MVs do as the two move.
enum class Others : std::uint8_t {
    Hold,   ///< they stay at their targets
    Follow, ///< each free one keeps holding the CV that it is paired with, and the rest stay
};

/// One limit: `normal`·move ≤ `offset`.
struct RegionLine {
    VariableRef variable; ///< in the whole controller
    Side side = Side::High;
    std::string name; ///< such as "CV1-HI", "MV2-LO" or "MV2-STEP"
    Point normal;
    double offset = 0;
    /// The variable's limit, in its own units, is `origin` + `offset` on the high side and `origin` - `offset` on the
    /// low.
    double origin = 0;
    bool step = false;         ///< `max_step` binds before the limit does
    bool givenUp = false;      ///< moved to the CV's target
    bool redundant = false;    ///< it doesn't touch the polygon
    Field field = Field::High; ///< the setting behind it; `Blocked` and `InferredLevel` have no figure to drag
    Transform transform;       ///< from that setting's units to those of `origin`
    double shift = 0;          ///< from the line to an external target, or to the prediction that a step is from
    bool follower = false;     ///< the limit of another MV, which follows

    /// The value of `field` that would put the line at this offset.
    double limitAt(double newOffset) const;
};

struct RegionVertex {
    Point move;
    std::vector<int> lines; ///< all that pass through it
    bool optimal = false;
    std::vector<double> moves; ///< of every MV, in engineering units
};

/// The cost vectors counter-clockwise from one ray to another, at most half a turn, with one optimum and one pairing.
struct Cone {
    Point from;
    Point to;
    std::optional<int> vertex; ///< none where the cost is unbounded or the optimum is no vertex
    bool unbounded = false;
    std::array<Label, 2> labels; ///< of the two MVs, with the whole controller's CV indices
};

struct Region {
    std::array<int, 2> mvs{};
    std::vector<RegionLine> lines;
    std::vector<RegionVertex> vertices; ///< counter-clockwise from the topmost; V1 is the first
    bool bounded = false;
    Point cost;                   ///< the effective ones
    Point costThroughCvs;         ///< the part of each that is not the MV's own
    Point direction{1, 1};        ///< -1 where a falling transform turns an axis round
    std::optional<Point> optimum; ///< none if the cost is unbounded
    std::array<Label, 2> labels;  ///< the whole controller's if the others follow, else of these two alone
    std::vector<Cone> cones;      ///< none if any MV follows: see cost_map.h
    Warnings warnings;
    Others others = Others::Hold; ///< also where they were to follow, and can't
    std::vector<int> followers;

    /// The MVs' own costs that give these effective ones.
    Point ownCosts(Point effective) const {
        return {direction.x * (effective.x - costThroughCvs.x), direction.y * (effective.y - costThroughCvs.y)};
    }
};

/// Throws InputError unless the two MVs differ. Without an optimum or a known move, the other MVs stay where they are.
Region regionOf(const Controller& controller, const Explanation& explanation, int firstMv, int secondMv);
/// Where the others can't follow, they are held, and a warning says why.
Region regionOf(const Controller& controller, const Explanation& explanation, std::array<int, 2> mvs, Others others);

/// Two MVs worth plotting, free and interacting ones first. `wanted` is among them if given. Needs two MVs or more.
std::array<int, 2> suggestMvs(const Controller& controller, const Explanation& explanation,
                              std::optional<int> wanted = {});

/// For a region in which the others follow: `wanted`, or else a free MV, and its closest rival for its CV
/// with which the region is more than a sliver.
std::array<int, 2> suggestRivals(const Controller& controller, const Explanation& explanation,
                                 std::optional<int> wanted = {});

/// Of a polygon whose corners run counter-clockwise.
double areaWithin(std::span<const Point> corners);
/// The width and height of the box around some points.
Point extentOf(std::span<const Point> points);

/// The part of the region within a box, counter-clockwise: what a plot fills, bounded or not.
std::vector<Point> clipRegion(const Region& region, Point lowCorner, Point highCorner);
/// The same for a cone.
std::vector<Point> clipCone(const Cone& cone, Point lowCorner, Point highCorner);
/// The ends of the part of `normal`·p = `offset` within a box.
std::optional<std::array<Point, 2>> clipLine(Point normal, double offset, Point lowCorner, Point highCorner);

} // namespace shadowpair
