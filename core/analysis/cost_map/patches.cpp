#include "core/analysis/cost_map/cost_explorer.h"

#include <algorithm>

namespace shadowpair::analysis {
namespace {

using TwoLabels = std::array<Label, 2>;

/// The borders are curves, since Π is a ratio of costs, so they are found by bisection.
class Patcher {
public:
    Patcher(CostWindow window, CostExplorer& explorer, const Progress& progress)
        : m_window(window), m_explorer(explorer), m_progress(progress) {}

    std::vector<CostPatch> patches;

    void divide(Outline part) {
        if (!part.hasArea())
            return;
        // These sizes are shares of the window.
        constexpr double trustedSize = 1.0 / 4;
        constexpr double chordSize = 1.0 / 16;
        constexpr double leastSize = 1.0 / 128;
        const Point extent = m_window.shareOf(extentOf(part.points()));
        const double size = std::max(extent.x, extent.y);
        const TwoLabels middle = labelsAt(part.centre());
        std::vector<TwoLabels> corners(part.points().size());
        for (int corner = 0; corner < count(corners); ++corner)
            corners[corner] = labelsAt(inset(part, corner));
        const bool alike = std::ranges::count(corners, middle) == count(corners);
        if (size <= leastSize || (alike && size <= trustedSize)) {
            patches.push_back({part.points(), 0, middle});
        } else if (size > chordSize || !cutAlongChord(part, corners)) {
            const auto axis = extent.x > extent.y ? &Point::x : &Point::y;
            const auto [least, most] = std::ranges::minmax(part.points(), {}, axis);
            Point normal;
            normal.*axis = 1;
            divide(part.split(normal, (least.*axis + most.*axis) / 2));
            divide(part);
        }
    }

private:
    /// A corner, moved inward to be clear of the ties that lie along a cell's edges.
    static Point inset(const Outline& part, int corner) { return between(part.points()[corner], part.centre(), 1e-3); }

    TwoLabels labelsAt(Point cost) {
        m_progress.check();
        const std::vector<Label>& labels = m_explorer.labelsAt(cost);
        return labels.empty() ? TwoLabels() : TwoLabels{labels[m_explorer.mvs()[0]], labels[m_explorer.mvs()[1]]};
    }

    Point borderBetween(Point from, Point to, const TwoLabels& atFrom) {
        constexpr int halvings = 6;
        for (int step = 0; step < halvings; ++step) {
            const Point middle = between(from, to, 0.5);
            (labelsAt(middle) == atFrom ? from : to) = middle;
        }
        return between(from, to, 0.5);
    }

    /// False unless one border crosses the part.
    bool cutAlongChord(Outline part, const std::vector<TwoLabels>& corners) {
        const auto next = [&](int corner) { return (corner + 1) % count(corners); };
        std::vector<int> edges = firstIndices(count(corners));
        std::erase_if(edges, [&](int edge) { return corners[edge] == corners[next(edge)]; });
        if (edges.size() != 2)
            return false;
        const auto crossing = [&](int edge) {
            return borderBetween(inset(part, edge), inset(part, next(edge)), corners[edge]);
        };
        const Point from = crossing(edges[0]);
        const Point to = crossing(edges[1]);
        // The corners from the first edge on to the second lie to the right of the chord.
        const Point rightward{to.y - from.y, from.x - to.x};
        const Outline right = part.split(rightward, rightward.x * from.x + rightward.y * from.y);
        for (const auto& [side, edge] : {std::pair(part, edges[0]), std::pair(right, edges[1])})
            if (side.hasArea())
                patches.push_back({side.points(), 0, corners[edge]});
        return true;
    }

    CostWindow m_window;
    CostExplorer& m_explorer;
    const Progress& m_progress;
};

} // namespace

std::vector<CostPatch> patchesOf(Outline cell, CostWindow window, CostExplorer& explorer, const Progress& progress) {
    // Most flips are where a cost changes its sign.
    Patcher patcher(window, explorer, progress);
    const Outline right = cell.split({1, 0}, 0);
    for (Outline half : {cell, right}) {
        patcher.divide(half.split({0, 1}, 0));
        patcher.divide(half);
    }
    return std::move(patcher.patches);
}

} // namespace shadowpair::analysis
