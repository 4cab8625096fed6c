#include "core/report/contents/document/svg.h"

#include <QPaintEngine>
#include <QPainterPath>
#include <fmt/format.h>

namespace shadowpair::report {
namespace {

std::string svgColour(const char* attribute, const QColor& colour) {
    std::string text = fmt::format(R"( {}="{}")", attribute, colour.name().toStdString());
    if (colour.alpha() < 255)
        text += fmt::format(R"( {}-opacity="{:.2f}")", attribute, colour.alphaF());
    return text;
}

std::string svgStroke(const QPen& pen) {
    std::string text = svgColour("stroke", pen.color()) + fmt::format(R"( stroke-width="{:g}")", pen.widthF());
    std::string dashes;
    for (const double length : pen.dashPattern())
        dashes += fmt::format("{:g} ", length * pen.widthF());
    return dashes.empty() ? text : text + fmt::format(R"( stroke-dasharray="{}")", dashes);
}

/// A paint device and its engine in one. Qt Svg has such a device, but would be one more library to build and ship.
class SvgDevice : public QPaintDevice, public QPaintEngine {
public:
    explicit SvgDevice(const report::Picture& picture) : QPaintEngine(AllFeatures), m_picture(picture) {}

    const std::string& elements() const { return m_elements; }

    QPaintEngine* paintEngine() const override { return m_engine; }
    Type type() const override { return User; }
    bool begin(QPaintDevice* /*device*/) override { return true; }
    bool end() override { return true; }
    void updateState(const QPaintEngineState& /*state*/) override {}
    void drawPixmap(const QRectF& /*target*/, const QPixmap& /*pixmap*/, const QRectF& /*source*/) override {}

    void drawPath(const QPainterPath& path) override {
        for (const QPolygonF& outline : path.toSubpathPolygons())
            drawPolygon(outline.data(), static_cast<int>(outline.size()), WindingMode);
    }

    using QPaintEngine::drawPolygon;
    void drawPolygon(const QPointF* points, int size, PolygonDrawMode mode) override {
        // Fills are not smoothed, since that would leave seams between neighbours.
        std::string style = mode == PolylineMode || painter()->brush().style() == Qt::NoBrush
                                ? R"( fill="none")"
                                : svgColour("fill", painter()->brush().color()) + R"( shape-rendering="crispEdges")";
        if (painter()->pen().style() != Qt::NoPen)
            style += svgStroke(painter()->pen());
        // Consecutive shapes of one style share an element, which keeps a flickering lane small.
        constexpr std::string_view endOfPath = R"("/>)";
        if (std::exchange(m_styleOfLastPath, style) == style)
            m_elements.resize(m_elements.size() - endOfPath.size());
        else
            m_elements += fmt::format(R"(<path{} d=")", style);
        m_elements += 'M';
        for (const QPointF& corner : std::span(points, size))
            m_elements += fmt::format("{:g} {:g} ", corner.x(), corner.y());
        m_elements += mode == PolylineMode ? "" : "Z";
        m_elements += endOfPath;
    }

    void drawTextItem(const QPointF& baseline, const QTextItem& item) override {
        m_styleOfLastPath.clear();
        m_elements += fmt::format(R"(<text x="{:.1f}" y="{:.1f}" font-size="{}"{}>{}</text>)", baseline.x(),
                                  baseline.y(), item.font().pixelSize(), svgColour("fill", painter()->pen().color()),
                                  item.text().toHtmlEscaped().toStdString());
    }

protected:
    /// The resolution is the recording's, so that Qt plays it back unscaled.
    int metric(PaintDeviceMetric which) const override {
        switch (which) {
        case PdmWidth: return report::Picture::width;
        case PdmHeight: return m_picture.height;
        case PdmDpiX: return m_picture.drawing.logicalDpiX();
        case PdmDpiY: return m_picture.drawing.logicalDpiY();
        case PdmDevicePixelRatioScaled: return static_cast<int>(devicePixelRatioFScale());
        default: return 1;
        }
    }

private:
    const report::Picture& m_picture;
    QPaintEngine* m_engine = this;
    std::string m_elements;
    std::string m_styleOfLastPath;
};

} // namespace

std::string svgOf(const Picture& picture) {
    SvgDevice device(picture);
    QPainter(&device).drawPicture(0, 0, picture.drawing);
    return fmt::format(R"(<svg viewBox="0 0 {} {}" stroke-linejoin="bevel" role="img" aria-label="{}">{}</svg>)",
                       Picture::width, picture.height,
                       QString::fromStdString(picture.description).toHtmlEscaped().toStdString(), device.elements());
}

} // namespace shadowpair::report
