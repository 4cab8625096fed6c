#include "core/analysis/region/polygon.h"

#include "core/optimizer/tolerances.h"

#include <algorithm>
#include <cmath>

namespace shadowpair::analysis {
namespace {

/// Whether `b` points counter-clockwise of `a`, by more than rounding.
bool turnsLeft(Point a, Point b) {
    const double left = a.x * b.y;
    const double right = a.y * b.x;
    return left - right > tolerance::cancelledSum * (std::abs(left) + std::abs(right));
}

/// A computed point, with the size of the terms of each coordinate.
struct Crossing {
    Point at;
    Point size;
};

double offsetSize(const RegionLine& line) {
    return std::abs(line.offset) + tolerance::originShare * std::abs(line.origin);
}

Crossing crossingOf(const RegionLine& a, const RegionLine& b) {
    const double determinant = a.normal.x * b.normal.y - a.normal.y * b.normal.x;
    const auto coordinate = [&](double weightA, double weightB) {
        const double sum = a.offset * weightA + b.offset * weightB;
        const double size = offsetSize(a) * std::abs(weightA) + offsetSize(b) * std::abs(weightB);
        return std::pair(std::abs(sum) <= tolerance::cancelledInverse * size ? 0 : sum / determinant,
                         size / std::abs(determinant));
    };
    const auto [x, sizeX] = coordinate(b.normal.y, -a.normal.y);
    const auto [y, sizeY] = coordinate(-b.normal.x, a.normal.x);
    return {{x, y}, {sizeX, sizeY}};
}

/// Where a line meets an axis.
Crossing interceptOf(const RegionLine& line) {
    return crossingOf(line, {.normal = line.normal.x == 0 ? Point{1, 0} : Point{0, 1}});
}

/// Returns 1 for a point beyond the limit, 0 for one on it, and -1 for one within it.
int sideOfLine(const RegionLine& line, const Crossing& point) {
    const double excess = line.normal.x * point.at.x + line.normal.y * point.at.y - line.offset;
    const double size =
        std::abs(line.normal.x) * point.size.x + std::abs(line.normal.y) * point.size.y + offsetSize(line);
    if (std::abs(excess) <= tolerance::samePoint * size)
        return 0;
    return excess > 0 ? 1 : -1;
}

bool satisfiesAll(const std::vector<RegionLine>& lines, const Crossing& point) {
    return std::ranges::none_of(lines, [&](const RegionLine& line) { return sideOfLine(line, point) > 0; });
}

/// The first limit met on going along a line with the allowed side on the left.
std::optional<Crossing> endOfLine(const std::vector<RegionLine>& lines, const RegionLine& line) {
    std::optional<Crossing> end;
    for (const RegionLine& other : lines)
        if (turnsLeft(line.normal, other.normal) && (!end || sideOfLine(other, *end) > 0))
            end = crossingOf(line, other);
    return end;
}

/// Returns a key that rises with the angle, but keeps its precision however unlike the axes' units are.
std::pair<bool, double> bearingOf(Point direction) {
    if (direction.y == 0)
        return {direction.x < 0, -infinity};
    return {direction.y < 0, -direction.x / direction.y};
}

void addVertex(Polygon& polygon, const std::vector<RegionLine>& lines, const Crossing& point) {
    RegionVertex vertex{point.at};
    for (int i = 0; i < count(lines); ++i)
        if (sideOfLine(lines[i], point) == 0) {
            vertex.lines.push_back(i);
            polygon.touching[i] = true;
        }
    const Point uncertainty{tolerance::samePoint * point.size.x, tolerance::samePoint * point.size.y};
    for (int known = 0; known < count(polygon.vertices); ++known) {
        const RegionVertex& other = polygon.vertices[known];
        if (other.lines == vertex.lines ||
            (std::abs(other.move.x - point.at.x) <= uncertainty.x + polygon.uncertainty[known].x &&
             std::abs(other.move.y - point.at.y) <= uncertainty.y + polygon.uncertainty[known].y))
            return;
    }
    polygon.vertices.push_back(std::move(vertex));
    polygon.uncertainty.push_back(uncertainty);
}

/// Makes the topmost vertex the first. Of two at the same height, it takes the one on the right.
void startAtTop(Polygon& polygon) {
    int top = 0;
    for (int i = 1; i < count(polygon.vertices); ++i) {
        const Point point = polygon.vertices[i].move;
        const Point best = polygon.vertices[top].move;
        const bool level = std::abs(point.y - best.y) <= polygon.uncertainty[i].y + polygon.uncertainty[top].y;
        if (level ? point.x > best.x : point.y > best.y)
            top = i;
    }
    std::ranges::rotate(polygon.vertices, polygon.vertices.begin() + top);
    std::ranges::rotate(polygon.uncertainty, polygon.uncertainty.begin() + top);
}

} // namespace

Polygon polygonOf(const std::vector<RegionLine>& lines) {
    Polygon polygon{.touching = std::vector<bool>(lines.size()), .bounded = !lines.empty()};
    std::vector<int> order = firstIndices(count(lines));
    std::ranges::stable_sort(order, {}, [&](int line) { return bearingOf(lines[line].normal); });
    for (const int line : order) {
        const auto end = endOfLine(lines, lines[line]);
        if (!end)
            polygon.bounded = false;
        else if (satisfiesAll(lines, *end))
            addVertex(polygon, lines, *end);
    }
    startAtTop(polygon);
    // With no vertex, the lines are all parallel or else contradict each other.
    if (polygon.vertices.empty())
        for (int i = 0; i < count(lines); ++i)
            polygon.touching[i] = satisfiesAll(lines, interceptOf(lines[i]));
    polygon.empty = !lines.empty() && std::ranges::count(polygon.touching, true) == 0;
    return polygon;
}

} // namespace shadowpair::analysis
