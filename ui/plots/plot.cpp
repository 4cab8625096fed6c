#include "ui/plots/plot.h"

#include "core/controller/text.h"
#include "ui/common/layouts.h"
#include "ui/common/theme.h"
#include "ui/plots/export_plot.h"

#include <QPicture>
#include <fmt/format.h>

namespace shadowpair {

class Plot::Content : public QCPLayerable {
public:
    explicit Content(Plot& plot) : QCPLayerable(&plot, "main"), m_plot(plot) {}

protected:
    void applyDefaultAntialiasingHint(QCPPainter* painter) const override { painter->setAntialiasing(true); }
    QRect clipRect() const override { return m_plot.axisRect()->rect(); }
    void draw(QCPPainter* painter) override {
        m_plot.m_labels.clear();
        painter->setFont(m_plot.font());
        m_plot.drawContent(*painter);
    }

private:
    Plot& m_plot;
};

Plot::Plot(const QString& name, const QString& label) {
    named(this, name, label);
    new Content(*this); // the plot owns it
    setLocale(QLocale::c());
    setInteractions({QCP::iRangeDrag, QCP::iRangeZoom});
    setFocusPolicy(Qt::StrongFocus);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    setMinimumSize(16, 16); // without a pixel, QCustomPlot has nothing to paint on
    axisRect()->setupFullAxesBox(true);
    xAxis2->setTicks(false);
    yAxis2->setTicks(false);
    for (QCPAxis* axis : {xAxis, yAxis}) {
        axis->setNumberFormat("g");
        axis->setSubTicks(false);
    }
    connect(this, &QCustomPlot::mouseWheel, this, &Plot::viewMoved);
    connect(this, &QCustomPlot::mouseMove, this, [this](const QMouseEvent* event) {
        if (event->buttons().testFlag(Qt::LeftButton))
            emit viewMoved();
    });
    offerExport(*this);
}

Figure Plot::figure() {
    Figure drawn = widgetFigure(*this);
    drawn.size = size().expandedTo(QSize(30, 22) * theme::line());
    // QCustomPlot needs a painter of its own kind, so it paints into a recording.
    QPicture recording;
    QCPPainter recorder(&recording);
    recorder.setModes(QCPPainter::pmVectorized | QCPPainter::pmNonCosmetic);
    applyTheme();
    toPainter(&recorder, drawn.size.width(), drawn.size.height());
    recorder.end();
    QMetaObject::invokeMethod(this, &Plot::redraw, Qt::QueuedConnection); // back to the window's colours
    drawn.paint = [recording](QPainter& painter) { painter.drawPicture(0, 0, recording); };
    return drawn;
}

void Plot::redraw() {
    applyTheme();
    drawSoon();
}

void Plot::applyTheme() {
    setBackground(theme::paper());
    for (QCPAxis* axis : axisRect()->axes()) {
        axis->setBasePen(QPen(theme::rule()));
        axis->setTickPen(QPen(theme::mutedText()));
        axis->setTickLabelColor(theme::mutedText());
        axis->setLabelColor(theme::text());
        axis->setTickLabelFont(font());
        axis->setLabelFont(font());
        axis->grid()->setPen(QPen(theme::tint(theme::text(), 0.06), 0));
        axis->grid()->setZeroLinePen(QPen(theme::tint(theme::text(), 0.25), 0));
    }
}

// QCustomPlot would draw at once when resized, and then again for the change that resized it.
void Plot::drawSoon() {
    if (!std::exchange(m_stale, true))
        QMetaObject::invokeMethod(this, &Plot::drawIfStale, Qt::QueuedConnection);
}

void Plot::drawIfStale() {
    if (std::exchange(m_stale, false))
        replot(rpQueuedRefresh);
}

void Plot::resizeEvent(QResizeEvent*) {
    setViewport(rect());
    drawSoon();
}

void Plot::paintEvent(QPaintEvent* event) {
    drawIfStale();
    QCustomPlot::paintEvent(event);
}

void Plot::keyPressEvent(QKeyEvent* event) {
    const int key = event->key();
    if (key != Qt::Key_Plus && key != Qt::Key_Equal && key != Qt::Key_Minus) {
        QCustomPlot::keyPressEvent(event);
        return;
    }
    constexpr double factor = 1.25;
    for (QCPAxis* axis : {xAxis, yAxis})
        axis->scaleRange(key == Qt::Key_Minus ? factor : 1 / factor);
    emit viewMoved();
    redraw();
}

QPolygonF Plot::pixelsOf(const std::vector<Point>& points) const {
    QPolygonF pixels;
    for (const Point point : points)
        pixels << pixelOf(point);
    return pixels;
}

bool Plot::placeLabel(QPainter& painter, QPointF centre, double degrees, const QString& text, const QColor& colour,
                      const QColor& ground) {
    QRectF box({}, painter.fontMetrics().size(0, text) + QSize(4, 0));
    box.moveCenter({});
    const QTransform place = QTransform::fromTranslate(centre.x(), centre.y()).rotate(degrees);
    const QPolygonF outline = place.map(QPolygonF(box));
    if (!QRectF(axisRect()->rect()).contains(outline.boundingRect()) ||
        std::ranges::any_of(m_labels, [&](const QPolygonF& other) {
            return other.boundingRect().intersects(outline.boundingRect()) && other.intersects(outline);
        }))
        return false;
    m_labels.push_back(outline);
    painter.save();
    painter.setTransform(place, true);
    if (ground.isValid())
        painter.fillRect(box.adjusted(0, 1, 0, -1), translucent(ground, 190));
    painter.setPen(colour);
    painter.drawText(box, Qt::AlignCenter, text);
    painter.restore();
    return true;
}

void Plot::drawArrow(QPainter& painter, QPointF from, QPointF to, const QColor& colour) {
    const double length = QLineF(from, to).length();
    if (length < 1)
        return;
    const QPointF along = (to - from) / length * std::min(11.0, length);
    const QPointF aside = QPointF(-along.y(), along.x()) * 0.45;
    painter.setPen(QPen(colour, theme::stroke(2.2)));
    painter.drawLine(from, to - along);
    painter.setPen(Qt::NoPen);
    painter.setBrush(colour);
    painter.drawPolygon(QPolygonF{to, to - along + aside, to - along - aside});
}

QString axisTitle(const std::string& words, const std::string& unit) {
    return QString::fromStdString(unit.empty() ? words : fmt::format("{} ({})", words, unit));
}

double roundedTo(double value, double resolution) {
    if (!(resolution > 0) || !std::isfinite(resolution))
        return value;
    // The number goes through text, so that the result is the double nearest to a short decimal.
    const int exponent = static_cast<int>(std::floor(std::log10(resolution)));
    return parseNumber(fmt::format("{:.0f}e{}", std::round(value / std::pow(10.0, exponent)), exponent))
               .value_or(value) +
           0.0;
}

} // namespace shadowpair
