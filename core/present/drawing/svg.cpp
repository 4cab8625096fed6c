#include "core/present/drawing/svg.h"

#include <QBuffer>
#include <QPaintEngine>
#include <QPainterPath>
#include <QPixmap>
#include <fmt/format.h>

#include <set>
#include <span>
#include <utility>

namespace shadowpair {
namespace {

std::string svgColour(const char* attribute, const QColor& colour) {
    std::string text = fmt::format(R"( {}="{}")", attribute, colour.name().toStdString());
    if (colour.alpha() < 255)
        text += fmt::format(R"( {}-opacity="{:.2f}")", attribute, colour.alphaF());
    return text;
}

std::string svgStroke(const QPen& pen) {
    const double width = pen.widthF() > 0 ? pen.widthF() : 1;
    std::string text = svgColour("stroke", pen.color()) + fmt::format(R"( stroke-width="{:g}")", width);
    std::string dashes;
    for (const double length : pen.dashPattern())
        dashes += fmt::format("{:g} ", length * width);
    return dashes.empty() ? text : text + fmt::format(R"( stroke-dasharray="{}")", dashes);
}

std::string svgOutline(std::span<const QPointF> corners, const QTransform& transform, bool closed) {
    std::string text = "M";
    for (const QPointF& corner : corners) {
        const QPointF placed = transform.map(corner);
        text += fmt::format("{:g} {:g} ", placed.x(), placed.y());
    }
    return closed ? text + "Z" : text;
}

std::string svgOutline(const QPainterPath& path, const QTransform& transform) {
    std::string text;
    for (const QPolygonF& part : path.toSubpathPolygons())
        text += svgOutline({part.constData(), static_cast<std::size_t>(part.size())}, transform, part.isClosed());
    return text;
}

std::string svgTransform(const QTransform& by) {
    return by.isIdentity() ? ""
                           : fmt::format(R"svg( transform="matrix({:g} {:g} {:g} {:g} {:g} {:g})")svg", by.m11(),
                                         by.m12(), by.m21(), by.m22(), by.dx(), by.dy());
}

/// A paint device and its engine in one. Qt Svg has such a device, but would be one more library to build and ship.
class SvgDevice : public QPaintDevice, public QPaintEngine {
public:
    SvgDevice(QSize size, int dotsPerInch) : QPaintEngine(AllFeatures), m_size(size), m_dotsPerInch(dotsPerInch) {}

    std::string elements() const { return m_elements + (m_clip.empty() ? "" : "</g>"); }

    QPaintEngine* paintEngine() const override { return m_engine; }
    Type type() const override { return User; }
    bool begin(QPaintDevice* /*device*/) override { return true; }
    bool end() override { return true; }
    void updateState(const QPaintEngineState& /*state*/) override {}

    void drawPixmap(const QRectF& target, const QPixmap& pixmap, const QRectF& source) override {
        QBuffer png;
        pixmap.copy(source.toRect()).save(&png, "PNG");
        addElement(fmt::format(R"(<image x="{:g}" y="{:g}" width="{:g}" height="{:g}"{} preserveAspectRatio="none" )"
                               R"(image-rendering="optimizeSpeed" href="data:image/png;base64,{}"/>)",
                               target.x(), target.y(), target.width(), target.height(), svgTransform(placing()),
                               png.data().toBase64().toStdString()));
    }

    void drawPath(const QPainterPath& path) override { addShape(svgOutline(path, placing()), true); }

    using QPaintEngine::drawPolygon;
    void drawPolygon(const QPointF* points, int size, PolygonDrawMode mode) override {
        addShape(svgOutline(std::span(points, size), placing(), mode != PolylineMode), mode != PolylineMode);
    }

    void drawTextItem(const QPointF& baseline, const QTextItem& item) override {
        const QFont font = item.font();
        const double pixels = font.pixelSize() > 0 ? font.pixelSize() : font.pointSizeF() * m_dotsPerInch / 72;
        QString text = item.text().toHtmlEscaped();
        text.removeIf([](QChar letter) { return letter.unicode() < ' '; }); // XML has no control characters
        addElement(fmt::format(R"(<text x="{:.1f}" y="{:.1f}" font-size="{:.3g}"{}{}{}>{}</text>)", baseline.x(),
                               baseline.y(), pixels, font.bold() ? R"( font-weight="bold")" : "",
                               svgColour("fill", painter()->pen().color()), svgTransform(placing()),
                               text.toStdString()));
    }

protected:
    int metric(PaintDeviceMetric which) const override {
        switch (which) {
        case PdmWidth: return m_size.width();
        case PdmHeight: return m_size.height();
        case PdmDpiX:
        case PdmDpiY: return m_dotsPerInch;
        case PdmDevicePixelRatioScaled: return static_cast<int>(devicePixelRatioFScale());
        default: return 1;
        }
    }

private:
    QTransform placing() const { return painter()->deviceTransform(); }

    /// Returns a reference to a definition. Its id comes from its content, so that pictures on one page can't clash.
    std::string define(const char* tag, const std::string& attributes, const std::string& content) {
        const std::string id = fmt::format("d{:x}", std::hash<std::string>()(content));
        if (m_defined.insert(id).second) {
            m_elements += fmt::format(R"(<defs><{0} id="{1}"{2}>{3}</{0}></defs>)", tag, id, attributes, content);
            m_styleOfLastPath.clear();
        }
        return fmt::format("url(#{})", id);
    }

    void followClip() {
        std::string clip = painter()->hasClipping() ? svgOutline(painter()->clipPath(), placing()) : "";
        if (clip == m_clip)
            return;
        m_elements += m_clip.empty() ? "" : "</g>";
        m_styleOfLastPath.clear();
        m_clip = std::move(clip);
        if (m_clip.empty())
            return;
        const std::string reference = define("clipPath", "", fmt::format(R"(<path d="{}"/>)", m_clip));
        m_elements += fmt::format(R"(<g clip-path="{}">)", reference);
    }

    std::string fillOf(const QBrush& brush) {
        if (brush.style() == Qt::SolidPattern)
            return svgColour("fill", brush.color());
        const std::string stripe =
            fmt::format(R"(<path d="{}"{}/>)", brush.style() == Qt::FDiagPattern ? "M0 0 8 8" : "M0 8 8 0",
                        svgColour("stroke", brush.color()));
        return fmt::format(R"( fill="{}")",
                           define("pattern", R"( width="8" height="8" patternUnits="userSpaceOnUse")", stripe));
    }

    void addElement(const std::string& element) {
        followClip();
        m_styleOfLastPath.clear();
        m_elements += element;
    }

    void addShape(const std::string& outline, bool hasInside) {
        followClip();
        const bool filled = hasInside && painter()->brush().style() != Qt::NoBrush;
        const bool smooth = painter()->testRenderHint(QPainter::Antialiasing);
        std::string style = filled ? fillOf(painter()->brush()) : R"( fill="none")";
        if (filled && !smooth) // smoothing would leave seams between neighbours
            style += R"( shape-rendering="crispEdges")";
        if (painter()->pen().style() != Qt::NoPen)
            style += svgStroke(painter()->pen());
        // Consecutive shapes of one style share an element, which keeps a flickering lane small. Smooth fills don't,
        // since those that overlap could cancel.
        constexpr std::string_view endOfPath = R"("/>)";
        if (std::exchange(m_styleOfLastPath, style) == style && !(filled && smooth))
            m_elements.resize(m_elements.size() - endOfPath.size());
        else
            m_elements += fmt::format(R"(<path{} d=")", style);
        m_elements += outline;
        m_elements += endOfPath;
    }

    QSize m_size;
    int m_dotsPerInch;
    QPaintEngine* m_engine = this;
    std::string m_elements;
    std::string m_styleOfLastPath;
    std::string m_clip; ///< the outline that clips the open group, or empty if none is open
    std::set<std::string> m_defined;
};

} // namespace

std::string svgElements(QSize size, int dotsPerInch, const std::function<void(QPainter&)>& paint) {
    SvgDevice device(size, dotsPerInch);
    QPainter painter(&device);
    paint(painter);
    painter.end();
    return device.elements();
}

} // namespace shadowpair
