#pragma once

// The feasible region of two MVs' moves, with given-up limits moved to the targets.

#include "core/controller/field.h"
#include "core/pairing/explanation.h"

#include <array>

namespace shadowpair {

/// The moves of the first and second MV, or on a cost map their costs.
struct Point {
    double x = 0;
    double y = 0;
};

/// What the other MVs do as the two move.
enum class Others : std::uint8_t {
    Stay,   ///< they stay at their targets
    Follow, ///< each free one keeps holding the CV that it is paired with, and the rest stay
};

/// Why the other MVs can't follow.
enum class FollowObstacle : std::uint8_t {
    NoOptimum,
    UnknownPairs,  ///< the record doesn't say which CV each one holds
    UnknownMoves,  ///< the record lacks some of the moves
    SingularGains, ///< without the two MVs, their gains on the CVs that they hold are singular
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
    Field field = Field::High; ///< the setting behind it; `Blocked` has no figure to drag
    Transform transform;       ///< from that setting's units to those of `origin`
    double shift = 0;          ///< from the line to an external target, or to the prediction that a step is from
    bool follower = false;     ///< the limit of another MV, which follows

    /// The value of `field` that would put the line at this offset.
    double limitAt(double newOffset) const;
};

struct RegionVertex {
    Point move;
    std::vector<int> lines; ///< the indices of the lines that pass through it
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
    bool infeasible = false;       ///< no move of the two MVs meets all the limits
    Point cost;                    ///< the effective costs, which include those of the CVs and the followers
    std::optional<Point> optimum;  ///< none if the cost is unbounded
    bool costUnbounded = false;    ///< the region is open in a direction in which the cost falls
    bool dualDegenerate = false;   ///< other points are as good, and least movement chose the optimum
    std::array<Label, 2> labels;   ///< the whole controller's if the others follow, else those of the two MVs alone
    std::vector<Cone> cones;       ///< none if any MV follows, or with cost ranks or penalties: see cost_map.h
    bool conesUncertified = false; ///< there are no cones, because at some costs no answer could be certified
    Others others = Others::Stay;  ///< what the other MVs do here, whatever was asked
    std::optional<FollowObstacle> obstacle; ///< set if the other MVs can't follow as was asked
    std::vector<int> followers;
};

/// Throws InputError unless the two MVs differ. Without an optimum or a known move, the other MVs stay where they are.
Region regionOf(const Controller& controller, const Explanation& explanation, std::array<int, 2> mvs, Others others);

/// Two MVs worth plotting, with `wanted` among them if it is given. The controller needs two MVs or more. If the others
/// follow, they are a free MV and its closest rival for its CV; otherwise they are free MVs that interact.
std::array<int, 2> suggestMvs(const Controller& controller, const Explanation& explanation, Others others,
                              std::optional<int> wanted = {});

/// The area of a polygon whose corners run counter-clockwise.
double areaWithin(std::span<const Point> corners);
/// The width and height of the box around some points.
Point extentOf(std::span<const Point> points);

/// Returns the corners, counter-clockwise, of the part of the region that lies within a box.
std::vector<Point> clipRegion(const Region& region, Point lowCorner, Point highCorner);
/// The ends of the part of `normal`·p = `offset` within a box.
std::optional<std::array<Point, 2>> clipLine(Point normal, double offset, Point lowCorner, Point highCorner);

} // namespace shadowpair
