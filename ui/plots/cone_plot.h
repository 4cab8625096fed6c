#pragma once

#include "core/analysis/cost_map.h"
#include "ui/plots/pairing_shade.h"
#include "ui/plots/plot.h"

namespace shadowpair {

/// The cost map of two MVs, in the shades of their pairings. With two MVs in all its cells are the paper's
/// cones, and both axes are reversed, so that a cone points the way of its vertex.
/// The mark of the present costs is dragged with the mouse, or turned with ↑ and ↓.
class ConePlot : public Plot {
    Q_OBJECT

public:
    ConePlot();

    /// Sets the present costs, and the vertices that cones are named after.
    void setRegion(const Region& region, const Controller& controller, Point costWithoutWhatIf);
    /// The controller supplies the variables' names.
    void setMap(CostMap map, const Controller& controller);
    const CostMap& map() const { return m_map; }
    /// Fades the map until the next one, or drops it if that is of other MVs.
    void awaitMap(std::array<int, 2> mvs);
    void fit(CostWindow window);
    QString legendHtml() const { return pairingLegendHtml(m_intendedMvs); }
    Figure figure() override;

signals:
    void dragBegan();
    void costDragged(shadowpair::Point cost);
    /// `patch` is null off the map, and where the LP has no optimum.
    void hovered(const shadowpair::CostPatch* patch);

protected:
    void drawContent(QPainter& painter) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void leaveEvent(QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    /// The patches that share a colour and a caption.
    struct Territory {
        std::array<Label, 2> labels;
        PairingShade shade;
        int cone = -1; ///< its cell, if the controller has only the two MVs
        double area = 0;
        QString caption;
    };

    std::optional<int> vertexOf(int cell) const;
    /// Fills each territory, within an outline that parts it from any neighbour of the same colour.
    void drawPatches(QPainter& painter, const std::function<QColor(int territory)>& colour, const QPen& outline) const;
    void drawCaptions(QPainter& painter);
    void drawIntent(QPainter& painter);
    void drawMark(QPainter& painter);
    void hover(const CostPatch* patch);
    void dragTo(QPointF pixel);

    CostMap m_map;
    std::vector<Territory> m_territories; ///< the largest first
    std::vector<int> m_territoryOfPatch;
    std::vector<RegionVertex> m_vertices;
    int m_intendedMvs = 0;
    bool m_showsCones = false;
    Point m_cost;
    std::optional<Point> m_actualCost; ///< where a what-if has moved the mark from
    const CostPatch* m_hovered = nullptr;
    bool m_outdated = false;
    bool m_dragging = false;
};

} // namespace shadowpair
