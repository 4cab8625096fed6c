#pragma once

#include "ui/plots/pairing_shade.h"
#include "ui/plots/plot.h"

namespace shadowpair {

/// The moves that two MVs may make: limits, polygon, vertices and the optimum. A limit can be dragged.
class RegionPlot : public Plot {
    Q_OBJECT

public:
    RegionPlot();

    void setRegion(const Region& region, const Controller& controller);
    /// Brings every vertex into view.
    void fit();

signals:
    void dragBegan();
    /// `offset` is where the line that was grabbed now stands.
    void limitDragged(const shadowpair::RegionLine& line, double offset, double resolution);

protected:
    void drawContent(QPainter& painter) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;

private:
    std::optional<QLineF> visiblePart(Point normal, double offset) const;
    const RegionLine* lineNear(QPointF pixel) const;
    /// The unit vector on screen in which `normal`·move grows fastest.
    QPointF uphill(Point normal) const;
    void labelLine(QPainter& painter, int index);
    void drawOptimum(QPainter& painter);
    /// Draws the outward normals of the active limits, and between them the direction in which the cost falls.
    void drawDirections(QPainter& painter, QPointF at);
    void drawVertices(QPainter& painter);

    Region m_region;
    std::vector<std::optional<PairingShade>> m_vertexShades;
    /// Where each line's name is drawn, since a limit can be dragged by its name.
    std::vector<std::pair<int, QPolygonF>> m_lineNames;
    std::optional<RegionLine> m_dragged;
};

/// With only two MVs, a vertex has the shade of its cone. Of two shades it has that of the present pairing, if either
/// is.
std::optional<PairingShade> shadeOfVertex(int vertex, const Region& region, const Controller& controller);

} // namespace shadowpair
