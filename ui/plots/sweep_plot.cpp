#include "ui/plots/sweep_plot.h"

#include "ui/common/qt_text.h"
#include "ui/common/theme.h"

namespace shadowpair {

QColor segmentColour(const SweepSegment& segment, int index) {
    return hasOptimum(segment.status) ? theme::tint(theme::category(index), 0.24) : theme::tint(theme::text(), 0.1);
}

SweepPlot::SweepPlot() : Plot("sweepPlot", "Sweep") {}

void SweepPlot::setSweep(std::vector<SweepSegment> segments, QStringList captions, double present) {
    m_segments = std::move(segments);
    m_captions = std::move(captions);
    m_present = present;
    std::vector<double> objectives;
    for (const SweepSegment& segment : m_segments)
        objectives.insert(objectives.end(), {segment.objectiveFrom, segment.objectiveTo});
    std::erase_if(objectives, [](double objective) { return !std::isfinite(objective); });
    if (!m_segments.empty())
        xAxis->setRange(m_segments.front().range.from, m_segments.back().range.to);
    if (!objectives.empty()) {
        const auto [least, greatest] = std::ranges::minmax(objectives);
        const double size =
            greatest - least > 1e-9 * std::abs(least) ? greatest - least : std::max(1.0, std::abs(least));
        yAxis->setRange(least - size * 0.2, greatest + size * 0.45);
    }
    redraw();
}

void SweepPlot::drawContent(QPainter& painter) {
    const QRectF frame = axisRect()->rect();
    const auto xOf = [&](double value) {
        return std::clamp(xAxis->coordToPixel(value), frame.left() - 9, frame.right() + 9);
    };
    const auto bandOf = [&](const SweepSegment& segment) {
        return QRectF(QPointF(xOf(segment.range.from), frame.top()), QPointF(xOf(segment.range.to), frame.bottom()));
    };
    for (int i = 0; i < count(m_segments); ++i) {
        const QRectF band = bandOf(m_segments[i]);
        painter.fillRect(band, segmentColour(m_segments[i], i));
        if (!m_segments[i].givenUp.empty())
            painter.fillRect(QRectF(band.left(), band.top(), band.width(), 4), theme::alarm());
        painter.setPen(QPen(theme::mutedText(), 1, m_segments[i].sameVertex ? Qt::DashLine : Qt::SolidLine));
        if (i > 0)
            painter.drawLine(band.topLeft(), band.bottomLeft());
    }
    painter.setPen(QPen(theme::text(), 2));
    for (const SweepSegment& segment : m_segments)
        if (hasOptimum(segment.status))
            painter.drawLine(pixelOf({segment.range.from, segment.objectiveFrom}),
                             pixelOf({segment.range.to, segment.objectiveTo}));
    const int line = theme::line();
    const auto labelRightOf = [&](double value, double y, const QString& text, const QColor& colour) {
        placeLabel(painter, {xOf(value) + painter.fontMetrics().horizontalAdvance(text) / 2.0 + 4, y}, 0, text, colour,
                   theme::paper());
    };
    if (std::isfinite(m_present)) {
        painter.setPen(QPen(theme::accent(), 2));
        painter.drawLine(QLineF(xOf(m_present), frame.top(), xOf(m_present), frame.bottom()));
        labelRightOf(m_present, frame.bottom() - line * 1.8, "now", theme::accent());
    }
    for (int i = 0; i < count(m_segments); ++i) {
        const QRectF band = bandOf(m_segments[i]) & frame;
        if (i > 0)
            labelRightOf(m_segments[i].range.from, frame.bottom() - line * 0.7,
                         qt(formatNumber(m_segments[i].range.from, 5)) + " ", theme::text());
        if (const QSize size = painter.fontMetrics().size(0, m_captions[i]); size.width() + 4 < band.width())
            placeLabel(painter, {band.center().x(), band.top() + size.height() / 2.0 + 6}, 0, m_captions[i],
                       theme::text(), segmentColour(m_segments[i], i));
    }
}

void SweepPlot::mouseDoubleClickEvent(QMouseEvent* event) {
    if (!m_segments.empty() && axisRect()->rect().contains(event->pos()))
        emit valuePicked(roundedTo(pointAt(event->position()).x, xAxis->range().size() / axisRect()->width()));
}

} // namespace shadowpair
