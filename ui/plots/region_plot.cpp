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
    if (line.follower && !line.redundant)
        return theme::good();
    return line.redundant ? QColor(theme::isDark() ? 0xf0a04b : 0xc26400) : theme::text();
}

QString moveLabel(const Mv& mv) {
    return axisTitle("Δ" + mv.name, mv.site.transform ? "transformed" : mv.unit);
}

/// Returns the distance to a typical other limit, which is how far to look along an axis if the vertices have no
/// extent.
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

std::optional<PairingShade> shadeOfVertex(int vertex, const Region& region, const Controller& controller) {
    const auto cone = std::ranges::find(region.cones, vertex, &Cone::vertex);
    if (controller.mvs.size() > 2 || cone == region.cones.end())
        return {};
    return PairingShade(region.mvs, region.vertices[vertex].optimal ? region.labels : cone->labels, controller);
}

RegionPlot::RegionPlot() : Plot("regionPlot", "Feasible region") {}

void RegionPlot::setRegion(const Region& region, const Controller& controller) {
    m_region = region;
    m_vertexShades.clear();
    for (int vertex = 0; vertex < count(region.vertices); ++vertex)
        m_vertexShades.push_back(shadeOfVertex(vertex, region, controller));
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
        const double margin = flat ? 1.4 * reachOfLines(m_region, along) : range.size() * (m_region.bounded ? 0.22 : 1);
        QCPRange seen(range.lower - margin, range.upper + margin);
        for (const double share : {-0.6, 0.6}) // leaves space for the arrows
            if (m_region.optimum && m_region.bounded)
                seen.expand((*m_region.optimum).*along + share * range.size());
        axis->setRange(seen);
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
    const auto redundantInView = std::ranges::count_if(m_region.lines, [&](const RegionLine& line) {
        return line.redundant && visiblePart(line.normal, line.offset);
    });
    const bool crowded = redundantInView > 8;
    const double faintness = redundantInView > 24 ? 0.14 : (crowded ? 0.35 : 0.6);
    for (const RegionLine& line : m_region.lines)
        if (const auto part = visiblePart(line.normal, line.offset)) {
            painter.setPen(line.redundant
                               ? QPen(theme::tint(lineColour(line), faintness), theme::stroke(1), Qt::DashLine)
                               : QPen(lineColour(line), theme::stroke(1.4)));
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
    const QString text =
        elidedName(qt(line.name), painter.fontMetrics(), theme::line() * 10) + (line.givenUp ? " (given up)" : "");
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
            painter.setPen(QPen(theme::accent(), theme::stroke(1.4), Qt::DotLine));
            painter.drawLine(*contour);
        }
        drawDirections(painter, pixelOf(through));
    }
    if (m_region.optimum) {
        painter.setPen(QPen(theme::text(), theme::stroke(2)));
        painter.setBrush(theme::paper());
        painter.drawEllipse(pixelOf(through), 9, 9);
    }
}

void RegionPlot::drawDirections(QPainter& painter, QPointF at) {
    // The arrows are drawn at right angles to their lines on screen. That map is linear, so whatever the units, the way
    // in which the cost falls lies between the active limits' normals just where it does in the LP.
    const QRectF frame = QRectF(axisRect()->rect()).adjusted(4, 4, -4, -4);
    const double usual =
        std::clamp(std::min(frame.width(), frame.height()) / 5, 2.0 * theme::line(), 6.0 * theme::line());
    const auto tipAlong = [&](QPointF way, double length) {
        while (length > 2 * theme::line() && !frame.contains(at + way * length))
            length *= 0.9;
        return at + way * length;
    };
    const QPointF downhill = -uphill(m_region.cost);
    std::vector<QPointF> normals;
    if (const auto best = std::ranges::find_if(m_region.vertices, &RegionVertex::optimal);
        best != m_region.vertices.end())
        for (const int line : best->lines)
            normals.push_back(uphill(m_region.lines[line].normal));
    if (normals.size() == 2) {
        const double from = QLineF({}, normals[0]).angle();
        const double turn = std::remainder(QLineF({}, normals[1]).angle() - from, 360);
        painter.setPen(Qt::NoPen);
        painter.setBrush(translucent(theme::accent(), 50));
        painter.drawPie(QRectF(at - QPointF(usual, usual) * 0.6, at + QPointF(usual, usual) * 0.6), qRound(16 * from),
                        qRound(16 * turn));
    }
    const auto drawWay = [&](QPointF tip, const QColor& colour) {
        drawArrow(painter, at, tip, colour);
        for (const double share : {0.35, 0.65, 0.95})
            reserve(QRectF(at + (tip - at) * share - QPointF(4, 4), QSizeF(8, 8)));
    };
    for (const QPointF normal : normals)
        drawWay(tipAlong(normal, usual * 0.8), theme::mutedText());
    const QPointF tip = tipAlong(downhill, usual);
    drawWay(tip, theme::accent());
    const double halfWidth = painter.fontMetrics().horizontalAdvance("cheaper") / 2.0 + 10;
    QLineF aside({}, downhill);
    for (int tried = 0; tried < 8; ++tried, aside.setAngle(aside.angle() + 45))
        if (placeLabel(painter, tip + QPointF(aside.dx() * halfWidth, aside.dy() * theme::line()), 0, "cheaper",
                       theme::accent(), theme::paper()))
            break;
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
        const std::optional<PairingShade>& shade = m_vertexShades[i];
        painter.setBrush(shade ? shade->colour() : theme::mutedText());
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
    setToolTip(line == nullptr ? QString()
                               : plainTip(qt(line->name) + (line->follower ? ", of an MV that follows" : "") +
                                          (line->redundant ? ", redundant" : "") + ": drag to move it"));
    Plot::mouseMoveEvent(event);
}

void RegionPlot::mouseReleaseEvent(QMouseEvent* event) {
    if (!std::exchange(m_dragged, std::nullopt))
        Plot::mouseReleaseEvent(event);
}

} // namespace shadowpair
