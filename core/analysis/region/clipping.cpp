// The sizes of a region's figures, and the parts of them that lie within a plot.

#include "core/analysis/region.h"
#include "core/analysis/region/outline.h"
#include <algorithm>

namespace shadowpair {

using analysis::Outline;

double areaWithin(std::span<const Point> corners) {
    double twice = 0;
    for (int i = 2; i < count(corners); ++i) // from one corner, so that a far origin costs no digits
        twice += (corners[i - 1].x - corners[0].x) * (corners[i].y - corners[0].y) -
                 (corners[i - 1].y - corners[0].y) * (corners[i].x - corners[0].x);
    return twice / 2;
}

Point extentOf(std::span<const Point> points) {
    const auto along = [&](double Point::* axis) {
        const auto [least, most] = std::ranges::minmax(points, {}, axis);
        return most.*axis - least.*axis;
    };
    return {along(&Point::x), along(&Point::y)};
}

std::vector<Point> clipRegion(const Region& region, Point lowCorner, Point highCorner) {
    Outline outline(lowCorner, highCorner);
    for (const RegionLine& line : region.lines)
        outline.cut(line.normal, line.offset);
    return outline.points();
}

std::optional<std::array<Point, 2>> clipLine(Point normal, double offset, Point lowCorner, Point highCorner) {
    Outline outline(lowCorner, highCorner);
    outline.cut(normal, offset);
    outline.cut({-normal.x, -normal.y}, -offset);
    if (outline.points().size() != 2)
        return std::nullopt;
    return std::array{outline.points()[0], outline.points()[1]};
}

} // namespace shadowpair
