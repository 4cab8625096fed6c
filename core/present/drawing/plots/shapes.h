#pragma once

// The parts that several plots share.

#include "core/present/drawing/plots.h"

namespace shadowpair::plots {

/// Calls `use(value, span)` for each stretch of columns with equal values, where `span` is its part of `band`.
template <typename Value, typename Use>
void forEachStretch(const std::vector<Value>& columns, const QRect& band, Use use) {
    for (int first = 0, end = 0; first < count(columns); first = end) {
        while (end < count(columns) && columns[end] == columns[first])
            ++end;
        use(columns[first], QRect(band.left() + first, band.top(), end - first, band.height()));
    }
}

enum class Slope : std::uint8_t { Rising, Falling };

/// Draws diagonal lines in the boxes. The lines of neighbouring boxes join.
void hatch(QPainter& painter, const QList<QRect>& boxes, Slope slope, const QColor& colour);
/// Veils and hatches the boxes, so that doubt shows on any colour.
void hatchAsDoubtful(const Canvas& canvas, const QList<QRect>& boxes);

/// A range of values laid up the side of a plot.
struct ValueAxis {
    Extent range;
    QRect plot;

    /// A value out of range is put at the plot's edge.
    double yOf(double value) const;
    /// Paints grid lines at up to `mostTicks` round values, with their figures to the left.
    void paint(const Canvas& canvas, int mostTicks) const;
};

} // namespace shadowpair::plots
