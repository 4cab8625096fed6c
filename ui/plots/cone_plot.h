#pragma once

#include "ui/plots/plot.h"

namespace shadowpair {

/// The costs for which each vertex is optimal. Both axes are reversed, so that a cone points the way of its vertex.
/// The cost vector is dragged with the mouse, or turned with ↑ and ↓.
class ConePlot : public Plot {
    Q_OBJECT

public:
    ConePlot();

    void setRegion(const Region& region, const Controller& controller);
    /// Scales the axes so that the cost vector lies on screen as it does in a region plot of this size.
    void fit(Point moveSpan);

signals:
    void dragBegan();
    void costDragged(shadowpair::Point cost);

protected:
    void drawContent(QPainter& painter) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    void labelCone(QPainter& painter, int index);
    void dragTo(QPointF pixel);

    Region m_region;
    QStringList m_pairings; ///< for each cone, a line for each MV
    bool m_dragging = false;
};

} // namespace shadowpair
