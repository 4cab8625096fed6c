#include "core/analysis/region/outline.h"

#include "core/optimizer/tolerances.h"

#include <algorithm>
#include <cmath>

namespace shadowpair {
namespace analysis {

Outline::Outline(Point low, Point high)
    : m_points{low, {high.x, low.y}, high, {low.x, high.y}},
      m_tolerance{tolerance::samePoint * (high.x - low.x) +
                      tolerance::cancelledInverse * (std::abs(low.x) + std::abs(high.x)),
                  tolerance::samePoint * (high.y - low.y) +
                      tolerance::cancelledInverse * (std::abs(low.y) + std::abs(high.y))} {}

void Outline::cut(Point normal, double offset) {
    const double rounding = std::abs(normal.x) * m_tolerance.x + std::abs(normal.y) * m_tolerance.y;
    const auto excess = [&](Point point) {
        const double value = normal.x * point.x + normal.y * point.y - offset;
        return std::abs(value) <= rounding ? 0 : value;
    };
    std::vector<Point> kept;
    const auto keep = [&](Point point) {
        if (std::ranges::none_of(kept, [&](Point other) {
                return std::abs(point.x - other.x) <= m_tolerance.x && std::abs(point.y - other.y) <= m_tolerance.y;
            }))
            kept.push_back(point);
    };
    for (std::size_t i = 0; i < m_points.size(); ++i) {
        const Point a = m_points[i];
        const Point b = m_points[(i + 1) % m_points.size()];
        const double excessA = excess(a);
        const double excessB = excess(b);
        if (excessA <= 0)
            keep(a);
        if (std::min(excessA, excessB) < 0 && std::max(excessA, excessB) > 0)
            keep(between(a, b, excessA / (excessA - excessB)));
    }
    m_points = std::move(kept);
}

Outline Outline::split(Point normal, double offset) {
    Outline rest = *this;
    rest.cut({-normal.x, -normal.y}, -offset);
    cut(normal, offset);
    return rest;
}

Point Outline::centre() const {
    Point sum;
    for (const Point point : m_points)
        sum = {sum.x + point.x / count(m_points), sum.y + point.y / count(m_points)};
    return sum;
}

} // namespace analysis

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
    analysis::Outline outline(lowCorner, highCorner);
    for (const RegionLine& line : region.lines)
        outline.cut(line.normal, line.offset);
    return outline.points();
}

std::optional<std::array<Point, 2>> clipLine(Point normal, double offset, Point lowCorner, Point highCorner) {
    analysis::Outline outline(lowCorner, highCorner);
    outline.cut(normal, offset);
    outline.cut({-normal.x, -normal.y}, -offset);
    if (outline.points().size() != 2)
        return std::nullopt;
    return std::array{outline.points()[0], outline.points()[1]};
}

} // namespace shadowpair
