#include "ui/plots/region_plot.h"

#include "ui/common/qt_text.h"
#include "ui/common/theme.h"

#include <numbers>

namespace shadowpair {
namespace {

constexpr double grabDistance = 6;

QColor lineColour(const RegionLine& line) {
    if (line.givenUp)
        return theme::alarm();
    return line.redundant ? QColor(theme::isDark() ? 0xf0a04b : 0xc26400) : theme::text();
}

QString moveLabel(const Mv& mv) {
    return "Δ" + qt(mv.name) + (mv.unit.empty() ? "" : " (" + qt(mv.unit) + ")");
}

/// How far to look along an axis on which the vertices have no extent: to the middle one of the other limits.
double reachOfLines(const Region& region, double Point::* axis) {
    const Point from = region.vertices.empty() ? Point() : region.vertices.front().move;
    std::vector<double> distances;
    for (int i = 0; i < count(region.lines); ++i)
        if (const RegionLine& line = region.lines[i];
            line.normal.*axis != 0 &&
            (region.vertices.empty() || std::ranges::count(region.vertices.front().lines, i) == 0))
            distances.push_back(
                std::abs((line.offset - line.normal.x * from.x - line.normal.y * from.y) / line.normal.*axis));
    std::erase(distances, 0.0);
    std::ranges::sort(distances);
    return distances.empty() ? std::max(1.0, std::abs(from.*axis))
                             : distances[std::min<std::size_t>(distances.size() / 2, 3)];
}

} // namespace

QColor vertexColour(int vertex) {
    return theme::category(vertex);
}

RegionPlot::RegionPlot() : Plot("regionPlot", "Feasible region") {}

void RegionPlot::setRegion(const Region& region, const Controller& controller) {
    m_region = region;
    m_lineNames.clear();
    xAxis->setLabel(moveLabel(controller.mvs[region.mvs[0]]));
    yAxis->setLabel(moveLabel(controller.mvs[region.mvs[1]]));
    redraw();
}

void RegionPlot::fit() {
    for (const auto& [axis, along] : {std::pair(xAxis, &Point::x), std::pair(yAxis, &Point::y)}) {
        QCPRange range(0, 0);
        if (m_region.bounded && !m_region.vertices.empty())
            range = {m_region.vertices.front().move.*along, m_region.vertices.front().move.*along};
        for (const RegionVertex& vertex : m_region.vertices)
            range.expand(vertex.move.*along);
        const bool flat = range.size() <= 1e-6 * std::max(std::abs(range.lower), std::abs(range.upper));
        const double margin = flat ? 1.4 * reachOfLines(m_region, along) : range.size() * (m_region.bounded ? 0.25 : 1);
        axis->setRange(range.lower - margin, range.upper + margin);
    }
    redraw();
}

std::optional<QLineF> RegionPlot::visiblePart(Point normal, double offset) const {
    const auto ends = clipLine(normal, offset, lowCorner(), highCorner());
    return ends ? std::optional(QLineF(pixelOf(ends->front()), pixelOf(ends->back()))) : std::nullopt;
}

QPointF RegionPlot::uphill(Point normal) const {
    const QPointF slope(normal.x * xAxis->range().size() / axisRect()->width(),
                        -normal.y * yAxis->range().size() / axisRect()->height());
    const double size = std::hypot(slope.x(), slope.y());
    return size > 0 ? QPointF(slope.x() / size, slope.y() / size) : QPointF();
}

const RegionLine* RegionPlot::lineNear(QPointF pixel) const {
    const RegionLine* nearest = nullptr;
    double least = grabDistance;
    for (const RegionLine& line : m_region.lines)
        if (const auto part = visiblePart(line.normal, line.offset);
            part && axisRect()->rect().contains(pixel.toPoint()))
            if (const double distance =
                    std::abs(QPointF::dotProduct(pixel - part->p1(), uphill(line.normal))) + (line.redundant ? 1 : 0);
                distance < least) {
                least = distance;
                nearest = &line;
            }
    for (const auto& [line, outline] : m_lineNames)
        if (nearest == nullptr && outline.containsPoint(pixel, Qt::OddEvenFill))
            nearest = &m_region.lines[line];
    return nearest;
}

void RegionPlot::drawContent(QPainter& painter) {
    painter.setPen(Qt::NoPen);
    painter.setBrush(QColor(0xf0, 0xd0, 0x30, theme::isDark() ? 60 : 90));
    painter.drawPolygon(pixelsOf(clipRegion(m_region, lowCorner(), highCorner())));
    // Among many redundant limits, names would only hide the region; the tooltip still has them.
    const bool crowded = std::ranges::count_if(m_region.lines, [&](const RegionLine& line) {
                             return line.redundant && visiblePart(line.normal, line.offset);
                         }) > 8;
    for (const RegionLine& line : m_region.lines)
        if (const auto part = visiblePart(line.normal, line.offset)) {
            painter.setPen(line.redundant ? QPen(theme::tint(lineColour(line), crowded ? 0.35 : 0.6), 1, Qt::DashLine)
                                          : QPen(lineColour(line), 1.4));
            painter.drawLine(*part);
        }
    drawOptimum(painter);
    drawVertices(painter);
    m_lineNames.clear();
    for (const bool redundant : {false, true})
        for (int line = 0; line < count(m_region.lines); ++line)
            if (m_region.lines[line].redundant == redundant && !(redundant && crowded))
                labelLine(painter, line);
}

void RegionPlot::labelLine(QPainter& painter, int index) {
    const RegionLine& line = m_region.lines[index];
    const auto part = visiblePart(line.normal, line.offset);
    if (!part)
        return;
    QPolygonF corners;
    for (const RegionVertex& vertex : m_region.vertices)
        if (std::ranges::count(vertex.lines, index) > 0)
            corners << pixelOf(vertex.move);
    QPolygonF spots;
    if (corners.size() > 1)
        spots << (corners.front() + corners.back()) / 2;
    for (const double share : {0.5, 0.35, 0.65, 0.2, 0.8, 0.1, 0.9})
        spots << part->pointAt(share);
    const double degrees = part->dx() == 0 ? -90 : std::atan(part->dy() / part->dx()) * 180 / std::numbers::pi;
    const QString text = qt(line.name) + (line.givenUp ? " (given up)" : "");
    for (const double side : {0.62, -0.62})
        for (const QPointF spot : spots)
            if (placeLabel(painter, spot + uphill(line.normal) * side * theme::line(), degrees, text, lineColour(line),
                           theme::paper())) {
                m_lineNames.emplace_back(index, lastLabel());
                return;
            }
}

void RegionPlot::drawOptimum(QPainter& painter) {
    const Point cost = m_region.cost;
    const Point through = m_region.optimum.value_or(Point{xAxis->range().center(), yAxis->range().center()});
    if (cost.x != 0 || cost.y != 0) {
        if (const auto contour = visiblePart(cost, cost.x * through.x + cost.y * through.y)) {
            painter.setPen(QPen(theme::accent(), 1.4, Qt::DotLine));
            painter.drawLine(*contour);
        }
        const QPointF tip = pixelOf(through) + uphill(cost) * 13;
        const QPointF tail = tip + uphill(cost) * theme::line() * 3.2;
        drawArrow(painter, tail, tip, theme::accent());
        const QPointF beyond(uphill(cost).x() * fontMetrics().horizontalAdvance("cheaper") * 0.6,
                             uphill(cost).y() * theme::line() * 0.7);
        placeLabel(painter, tail + beyond, 0, "cheaper", theme::accent(), theme::paper());
    }
    if (m_region.optimum) {
        painter.setPen(QPen(theme::text(), 2));
        painter.setBrush(theme::paper());
        painter.drawEllipse(pixelOf(through), 9, 9);
    }
}

void RegionPlot::drawVertices(QPainter& painter) {
    QPointF centre;
    for (const RegionVertex& vertex : m_region.vertices) {
        centre += pixelOf(vertex.move) / count(m_region.vertices);
        reserve(QRectF(pixelOf(vertex.move) - QPointF(6, 6), QSizeF(12, 12)));
    }
    for (int i = 0; i < count(m_region.vertices); ++i) {
        const QPointF at = pixelOf(m_region.vertices[i].move);
        painter.setPen(QPen(theme::text(), 1));
        painter.setBrush(vertexColour(i));
        painter.drawEllipse(at, 5.5, 5.5);
        QLineF outward = QLineF::fromPolar(theme::line() * 1.5, QLineF(centre, at).angle()).translated(at);
        for (int tried = 0;
             tried < 8 && !placeLabel(painter, outward.p2(), 0, QString("V%1").arg(i + 1), theme::text()); ++tried)
            outward.setAngle(outward.angle() + 45);
    }
}

void RegionPlot::mousePressEvent(QMouseEvent* event) {
    if (const RegionLine* line = lineNear(event->position()); line != nullptr && event->button() == Qt::LeftButton) {
        m_dragged = *line;
        emit dragBegan();
    } else {
        Plot::mousePressEvent(event);
    }
}

void RegionPlot::mouseMoveEvent(QMouseEvent* event) {
    if (m_dragged) {
        const Point at = pointAt(event->position());
        const Point normal = m_dragged->normal;
        const double perPixel = std::hypot(normal.x * xAxis->range().size() / axisRect()->width(),
                                           normal.y * yAxis->range().size() / axisRect()->height());
        emit limitDragged(*m_dragged, normal.x * at.x + normal.y * at.y, perPixel);
        return;
    }
    const RegionLine* line = event->buttons() == Qt::NoButton ? lineNear(event->position()) : nullptr;
    setCursor(line != nullptr ? Qt::SizeAllCursor : Qt::ArrowCursor);
    setToolTip(line == nullptr
                   ? QString()
                   : plainTip(qt(line->name) + (line->redundant ? ", redundant" : "") + ": drag to move it"));
    Plot::mouseMoveEvent(event);
}

void RegionPlot::mouseReleaseEvent(QMouseEvent* event) {
    if (!std::exchange(m_dragged, std::nullopt))
        Plot::mouseReleaseEvent(event);
}

} // namespace shadowpair
