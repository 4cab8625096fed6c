#include "ui/plots/cone_plot.h"

#include "ui/common/qt_text.h"
#include "ui/common/theme.h"
#include "ui/plots/region_plot.h"

namespace shadowpair {
namespace {

QString coneName(const Cone& cone) {
    if (cone.vertex)
        return QString("R%1").arg(*cone.vertex + 1);
    return cone.unbounded ? "unbounded" : "no vertex";
}

} // namespace

ConePlot::ConePlot() : Plot("conePlot", "Cost cones") {
    xAxis->setRangeReversed(true);
    yAxis->setRangeReversed(true);
    setInteractions(QCP::iRangeZoom);
    setCursor(Qt::CrossCursor);
}

void ConePlot::setRegion(const Region& region, const Controller& controller) {
    m_region = region;
    const auto name = [&](int axis) { return qt(controller.mvs[region.mvs[axis]].name); };
    xAxis->setLabel("Cost of " + name(0));
    yAxis->setLabel("Cost of " + name(1));
    m_pairings.clear();
    for (const Cone& cone : region.cones)
        m_pairings << (cone.unbounded ? QString()
                                      : QString("\n%1: %2\n%3: %4")
                                            .arg(name(0), qt(labelText(cone.labels[0], controller)), name(1),
                                                 qt(labelText(cone.labels[1], controller))));
    redraw();
}

void ConePlot::fit(Point moveSpan) {
    const double largest = std::max(std::abs(m_region.cost.x) * moveSpan.x, std::abs(m_region.cost.y) * moveSpan.y);
    const double reach = largest > 0 ? 2.4 * largest : moveSpan.x;
    xAxis->setRange(-reach / moveSpan.x, reach / moveSpan.x);
    yAxis->setRange(-reach / moveSpan.y, reach / moveSpan.y);
    redraw();
}

void ConePlot::drawContent(QPainter& painter) {
    const std::vector<Cone>& cones = m_region.cones;
    const QPointF origin = pixelOf({});

    painter.setPen(Qt::NoPen);
    for (int i = 0; i < count(cones); ++i) {
        const bool lighter = cones[i].labels[0] > cones[i].labels[1];
        QColor colour = cones[i].vertex ? vertexColour(*cones[i].vertex) : theme::rule();
        colour.setAlpha(lighter ? 65 : 115);
        painter.setBrush(colour);
        painter.drawPolygon(pixelsOf(clipCone(cones[i], lowCorner(), highCorner())));
    }
    for (int i = 0; i < count(cones); ++i) {
        const Cone& before = cones[(i + count(cones) - 1) % count(cones)];
        const bool sameVertex = before.vertex == cones[i].vertex;
        if (sameVertex && (cones[i].unbounded ? before.unbounded : before.labels == cones[i].labels))
            continue;
        const QPointF along(-cones[i].from.x / xAxis->range().size() * axisRect()->width(),
                            cones[i].from.y / yAxis->range().size() * axisRect()->height());
        const double length = std::hypot(along.x(), along.y()) / (width() + height() + origin.manhattanLength());
        painter.setPen(QPen(theme::mutedText(), 1, sameVertex ? Qt::DashLine : Qt::SolidLine));
        painter.drawLine(origin, origin + QPointF(along.x() / length, along.y() / length));
    }
    const QPointF tip = pixelOf(m_region.cost);
    drawArrow(painter, origin, tip, theme::text());
    painter.setPen(QPen(hasFocus() ? theme::accent() : theme::text(), 1.5));
    painter.setBrush(Qt::NoBrush);
    painter.drawEllipse(tip, 8, 8);
    reserve(QRectF(tip - QPointF(8, 8), QSizeF(16, 16)));
    QFont small = font();
    small.setPointSizeF(small.pointSizeF() * 0.88);
    painter.setFont(small);
    for (int i = 0; i < count(cones); ++i)
        labelCone(painter, i);
}

void ConePlot::labelCone(QPainter& painter, int index) {
    const Cone& cone = m_region.cones[index];
    const QPolygonF area = pixelsOf(clipCone(cone, lowCorner(), highCorner()));
    const QPointF origin = pixelOf({});
    const QRectF bounds = area.boundingRect();
    constexpr int trialsAcross = 16;
    for (const QString& text : {QString(coneName(cone) + m_pairings[index]), coneName(cone)}) {
        // Of the spots where the text lies wholly inside the cone, the farthest from the origin comes first.
        std::vector<QPointF> spots;
        QRectF box({}, painter.fontMetrics().size(0, text) + QSize(8, 4));
        for (int i = 0; i < trialsAcross * trialsAcross; ++i) {
            const std::div_t trial = std::div(i, trialsAcross);
            box.moveCenter(bounds.topLeft() +
                           QPointF(bounds.width() * (trial.rem + 0.5), bounds.height() * (trial.quot + 0.5)) /
                               trialsAcross);
            if (std::ranges::all_of(QPolygonF(box),
                                    [&](QPointF corner) { return area.containsPoint(corner, Qt::OddEvenFill); }))
                spots.push_back(box.center());
        }
        std::ranges::sort(spots, {}, [&](QPointF spot) { return -QLineF(origin, spot).length(); });
        for (const QPointF spot : spots)
            if (placeLabel(painter, spot, 0, text, theme::text()))
                return;
    }
}

void ConePlot::dragTo(QPointF pixel) {
    const Point cost = pointAt(pixel);
    emit costDragged({roundedTo(cost.x, xAxis->range().size() / axisRect()->width()),
                      roundedTo(cost.y, yAxis->range().size() / axisRect()->height())});
}

void ConePlot::mousePressEvent(QMouseEvent* event) {
    m_dragging = event->button() == Qt::LeftButton && axisRect()->rect().contains(event->pos());
    if (m_dragging)
        emit dragBegan();
}

void ConePlot::mouseMoveEvent(QMouseEvent* event) {
    if (m_dragging)
        dragTo(event->position());
}

void ConePlot::mouseReleaseEvent(QMouseEvent*) {
    m_dragging = false;
}

void ConePlot::keyPressEvent(QKeyEvent* event) {
    if (event->key() != Qt::Key_Up && event->key() != Qt::Key_Down) {
        Plot::keyPressEvent(event);
        return;
    }
    constexpr double degreesEachPress = 5;
    QLineF vector(pixelOf({}), pixelOf(m_region.cost));
    if (vector.length() < 1)
        vector.setP2(vector.p1() + QPointF(axisRect()->width() / 5.0, 0));
    vector.setAngle(vector.angle() + (event->key() == Qt::Key_Up ? degreesEachPress : -degreesEachPress));
    if (!event->isAutoRepeat())
        emit dragBegan();
    dragTo(vector.p2());
}

} // namespace shadowpair
