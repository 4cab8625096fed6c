#include "core/analysis/region/outline.h"

#include "core/optimizer/tolerances.h"

#include <algorithm>
#include <cmath>

namespace shadowpair::analysis {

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
        if (std::ranges::none_of(kept, [&](Point other) { return coincide(point, other); }))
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

Point Outline::within(int corner) const {
    constexpr double inward = 1e-6;
    return between(m_points[corner], centre(), inward);
}

bool Outline::coincide(Point a, Point b) const {
    return std::abs(a.x - b.x) <= m_tolerance.x && std::abs(a.y - b.y) <= m_tolerance.y;
}

} // namespace shadowpair::analysis
