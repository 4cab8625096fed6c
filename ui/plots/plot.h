#pragma once

#include "core/analysis/region.h"
#include "ui/plots/figure.h"

#include <qcustomplot.h>

namespace shadowpair {

/// Axes in the theme's colours, around whatever `drawContent` paints. The wheel, + and - zoom, and a drag pans.
class Plot : public QCustomPlot, public Exportable {
    Q_OBJECT

public:
    Plot(const QString& name, const QString& label);

    QPointF pixelOf(Point point) const { return {xAxis->coordToPixel(point.x), yAxis->coordToPixel(point.y)}; }
    Point pointAt(QPointF pixel) const { return {xAxis->pixelToCoord(pixel.x()), yAxis->pixelToCoord(pixel.y())}; }
    Point lowCorner() const { return {xAxis->range().lower, yAxis->range().lower}; }
    Point highCorner() const { return {xAxis->range().upper, yAxis->range().upper}; }

    Figure figure() override;

signals:
    /// The user zoomed or panned.
    void viewMoved();

protected:
    virtual void drawContent(QPainter& painter) = 0;
    virtual void applyTheme();

    void keyPressEvent(QKeyEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    /// Applies the theme's colours, and draws again soon.
    void redraw();
    QPolygonF pixelsOf(const std::vector<Point>& points) const;

    /// Draws text centred on a pixel and turned by `degrees`, unless it would leave the plot or cover an earlier label.
    bool placeLabel(QPainter& painter, QPointF centre, double degrees, const QString& text, const QColor& colour,
                    const QColor& ground = {});
    const QPolygonF& lastLabel() const { return m_labels.back(); }
    /// Keeps labels off a spot.
    void reserve(const QRectF& spot) { m_labels.emplace_back(spot); }
    static void drawArrow(QPainter& painter, QPointF from, QPointF to, const QColor& colour);

private:
    class Content;

    void drawSoon();
    void drawIfStale();

    bool m_stale = false;
    std::vector<QPolygonF> m_labels;
};

/// Returns the title of an axis, such as "ΔFeed (t/h)".
QString axisTitle(const std::string& words, const std::string& unit);

/// Rounds a value to the decimal place in which a change of `resolution` shows.
double roundedTo(double value, double resolution);

} // namespace shadowpair
