#include "ui/common/qt_text.h"
#include "ui/common/theme.h"
#include "ui/plots/cone_plot.h"
#include "ui/plots/region_plot.h"

namespace shadowpair {
namespace {

/// Which territory each of a coarse grid of pixels lies in, to find where a caption fits.
class TerritoryGrid {
public:
    static constexpr int pitch = 6;

    explicit TerritoryGrid(QSize size) : m_image(size / pitch + QSize(1, 1), QImage::Format_RGB32) {
        m_image.fill(Qt::white);
    }

    QImage& image() { return m_image; }
    static QColor colourOf(int territory) { return QColor::fromRgb(static_cast<QRgb>(territory)); }

    /// The pixels of each territory, nearest to its middle first.
    std::vector<std::vector<QPoint>> spots(int territories) const {
        std::vector<std::vector<QPoint>> all(territories);
        for (int y = 0; y < m_image.height(); ++y)
            for (int x = 0; x < m_image.width(); ++x)
                if (const int territory = at({x * pitch, y * pitch}); territory < territories)
                    all[territory].emplace_back(x * pitch + pitch / 2, y * pitch + pitch / 2);
        for (std::vector<QPoint>& own : all) {
            QPoint middle;
            for (const QPoint spot : own)
                middle += spot;
            middle /= std::max(1, count(own));
            std::ranges::sort(own, {}, [middle](QPoint spot) { return (spot - middle).manhattanLength(); });
        }
        return all;
    }

    bool holds(int territory, const QRect& box) const {
        for (const int y : {box.top(), box.bottom(), box.center().y()})
            for (const int x : {box.left(), box.right(), box.center().x()})
                if (!m_image.valid(x / pitch, y / pitch) || at({x, y}) != territory)
                    return false;
        return true;
    }

private:
    int at(QPoint pixel) const {
        return static_cast<int>(m_image.pixel(pixel.x() / pitch, pixel.y() / pitch) & RGB_MASK);
    }

    QImage m_image;
};

} // namespace

std::optional<int> ConePlot::vertexOf(int cell) const {
    if (cell < 0)
        return {};
    const std::vector<double>& moves = m_map.cells[cell].moves;
    const auto same = [](double a, double b) { return std::abs(a - b) <= 1e-6 * (std::abs(a) + std::abs(b)); };
    const auto found = std::ranges::find_if(
        m_vertices, [&](const RegionVertex& vertex) { return std::ranges::equal(vertex.moves, moves, same); });
    return found == m_vertices.end() ? std::nullopt : std::optional(static_cast<int>(found - m_vertices.begin()));
}

QColor ConePlot::colourOf(int territory) const {
    constexpr int hues = 7;
    const Territory& own = m_territories[territory];
    const double fading = m_outdated ? 0.5 : 1;
    if (const auto vertex = vertexOf(own.cone))
        return theme::tint(vertexColour(*vertex), fading * (own.labels[0] > own.labels[1] ? 0.26 : 0.48));
    constexpr std::array strengths{0.42, 0.2, 0.68};
    return theme::tint(theme::category(territory), fading * strengths[territory / hues % count(strengths)]);
}

void ConePlot::drawPatches(QPainter& painter, const std::function<QColor(int)>& colour) const {
    std::vector<QBrush> brushes(m_territories.size());
    for (int territory = 0; territory < count(brushes); ++territory)
        brushes[territory] = colour(territory);
    // Smoothed edges would show as seams between the patches of one colour.
    painter.setRenderHint(QPainter::Antialiasing, false);
    painter.setPen(Qt::NoPen);
    for (int patch = 0; patch < count(m_map.patches); ++patch) {
        painter.setBrush(brushes[m_territoryOfPatch[patch]]);
        painter.drawConvexPolygon(pixelsOf(m_map.patches[patch].costs));
    }
    painter.setRenderHint(QPainter::Antialiasing);
}

void ConePlot::drawContent(QPainter& painter) {
    drawPatches(painter, [this](int territory) { return colourOf(territory); });
    QColor border = theme::text();
    border.setAlpha(m_map.cells.size() > 12 ? 45 : 110);
    painter.setPen(QPen(border, 1));
    for (const CostCell& cell : m_map.cells) {
        painter.setBrush(cell.moves.empty() ? QBrush(theme::rule(), Qt::BDiagPattern) : QBrush());
        painter.drawPolygon(pixelsOf(cell.costs));
    }
    painter.setBrush(Qt::NoBrush);
    painter.setPen(QPen(theme::tint(theme::text(), 0.45), 1, Qt::DashLine));
    painter.drawLine(pixelOf({lowCorner().x, 0}), pixelOf({highCorner().x, 0}));
    painter.drawLine(pixelOf({0, lowCorner().y}), pixelOf({0, highCorner().y}));
    if (m_hovered != nullptr) {
        painter.setPen(QPen(theme::whatIf(), 2));
        painter.drawPolygon(pixelsOf(m_map.cells[m_hovered->cell].costs));
    }
    drawMark(painter);
    if (!m_outdated)
        drawCaptions(painter);
}

void ConePlot::drawMark(QPainter& painter) {
    const QPointF tip = pixelOf(m_cost);
    if (m_showsCones)
        drawArrow(painter, pixelOf({}), tip, theme::text());
    if (m_actualCost) {
        painter.setPen(Qt::NoPen);
        painter.setBrush(theme::mutedText());
        painter.drawEllipse(pixelOf(*m_actualCost), 4, 4);
    }
    painter.setPen(QPen(hasFocus() ? theme::accent() : theme::text(), 2));
    painter.setBrush(Qt::NoBrush);
    painter.drawEllipse(tip, 8, 8);
    painter.setBrush(theme::text());
    painter.drawEllipse(tip, 2, 2);
    reserve(QRectF(tip - QPointF(9, 9), QSizeF(18, 18)));
    for (const double side : {-1.0, 1.0})
        if (placeLabel(painter, tip + QPointF(0, side * (theme::line() / 2.0 + 11)), 0,
                       m_actualCost ? "what-if" : "now", theme::text()))
            break;
}

void ConePlot::drawCaptions(QPainter& painter) {
    QFont small = font();
    small.setPointSizeF(small.pointSizeF() * 0.86);
    painter.setFont(small);
    for (const CostCell& cell : m_map.cells)
        if (cell.moves.empty()) {
            const QPolygonF corners = pixelsOf(cell.costs);
            placeLabel(painter, std::accumulate(corners.begin(), corners.end(), QPointF()) / count(corners), 0,
                       "unbounded", theme::text(), theme::paper());
        }
    TerritoryGrid grid(size());
    {
        QPainter coarse(&grid.image());
        coarse.scale(1.0 / TerritoryGrid::pitch, 1.0 / TerritoryGrid::pitch);
        coarse.setClipRect(axisRect()->rect());
        drawPatches(coarse, &TerritoryGrid::colourOf);
    }
    const auto spots = grid.spots(count(m_territories));
    for (int territory = 0; territory < count(m_territories); ++territory) {
        const QString& full = m_territories[territory].caption;
        const auto vertex = vertexOf(m_territories[territory].cone);
        const QString cone = vertex ? QString("R%1").arg(*vertex + 1) : QString();
        // Without the MVs' names, the one across comes first.
        const auto brief = [&](int lines) {
            const auto shortened = [&](const QString& label) {
                return elidedName(label, painter.fontMetrics(), lines * theme::line());
            };
            return shortened(full.section('\n', 0, 0).section(": ", -1)) + "\n" + shortened(full.section(": ", -1));
        };
        const auto place = [&](const QString& text) {
            const QRect box({}, painter.fontMetrics().size(0, text) + QSize(4, 0));
            return std::ranges::any_of(spots[territory], [&](QPoint spot) {
                return grid.holds(territory, box.translated(spot - box.center())) &&
                       placeLabel(painter, spot, 0, text, theme::text());
            });
        };
        for (const QString& text :
             vertex ? QStringList{cone + "\n" + full, cone} : QStringList{full, brief(12), brief(7)})
            if (place(text))
                break;
    }
}

} // namespace shadowpair
