#pragma once

#include "core/analysis/region.h"

namespace shadowpair::analysis {

inline Point between(Point from, Point to, double share) {
    return {from.x + share * (to.x - from.x), from.y + share * (to.y - from.y)};
}

/// A convex outline, counter-clockwise, that starts as a box and is cut down. It may shrink to a segment or a point.
class Outline {
public:
    Outline(Point low, Point high);

    /// Keeps the part where `normal`·p ≤ `offset`.
    void cut(Point normal, double offset);
    /// Cuts in the same way, and returns the part that was cut off.
    Outline split(Point normal, double offset);

    const std::vector<Point>& points() const { return m_points; }
    bool hasArea() const { return m_points.size() > 2; }
    /// The mean of the corners.
    Point centre() const;
    /// Returns a corner, moved this share of the way to the centre.
    Point within(int corner, double share) const { return between(m_points[corner], centre(), share); }

private:
    std::vector<Point> m_points;
    Point m_tolerance;
};

} // namespace shadowpair::analysis
