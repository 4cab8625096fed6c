#include "ui/plots/cone_plot.h"

#include "core/present/common/words.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"

namespace shadowpair {
namespace {

bool encloses(const std::vector<Point>& corners, Point point) {
    for (int i = 0; i < count(corners); ++i) {
        const Point from = corners[i];
        const Point to = corners[(i + 1) % count(corners)];
        if ((to.x - from.x) * (point.y - from.y) < (to.y - from.y) * (point.x - from.x))
            return false;
    }
    return true;
}

/// A coarse picture of the territories, in which to find where a caption fits.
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

    bool contains(int territory, const QRect& box) const {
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

ConePlot::ConePlot() : Plot("conePlot", "Cost map") {
    setInteractions(QCP::iRangeZoom);
    setCursor(Qt::CrossCursor);
}

void ConePlot::setRegion(const Region& region, const Controller& controller, Point costWithoutWhatIf) {
    m_cost = costsOf(controller, region.mvs);
    const bool changed = m_cost.x != costWithoutWhatIf.x || m_cost.y != costWithoutWhatIf.y;
    m_actualCost = changed ? std::optional(costWithoutWhatIf) : std::nullopt;
    m_vertices = region.vertices;
    m_intendedMvs = countIntended(region.mvs, controller);
    m_showsCones = controller.mvs.size() == 2;
    for (const auto& [axis, mv] : {std::pair(xAxis, region.mvs[0]), std::pair(yAxis, region.mvs[1])}) {
        // A reversed axis makes the costs point toward their vertex. A falling transform has reversed it already.
        axis->setRangeReversed(m_showsCones && controller.mvs[mv].site.transform.direction() > 0);
        axis->setLabel(axisTitle("Cost of " + controller.mvs[mv].name, priceUnit(controller, {Kind::Mv, mv})));
    }
    redraw();
}

void ConePlot::setMap(CostMap map, const Controller& controller) {
    hover(nullptr);
    m_map = std::move(map);
    m_outdated = false;
    m_territories.clear();
    const auto territoryOf = [&](const CostPatch& patch) {
        return std::ranges::find_if(m_territories, [&](const Territory& each) {
            return each.labels == patch.labels && (each.cone < 0 || each.cone == patch.cell);
        });
    };
    for (const CostPatch& patch : m_map.patches) {
        const auto line = [&](int axis) {
            return qt(controller.mvs[m_map.mvs[axis]].name + ": " + labelText(patch.labels[axis], controller));
        };
        if (territoryOf(patch) == m_territories.end())
            m_territories.push_back({patch.labels,
                                     {m_map.mvs, patch.labels, controller},
                                     controller.mvs.size() == 2 ? patch.cell : -1,
                                     0,
                                     line(0) + "\n" + line(1)});
        territoryOf(patch)->area += areaWithin(patch.costs);
    }
    std::ranges::stable_sort(m_territories, std::greater(), &Territory::area);
    m_territoryOfPatch.clear();
    for (const CostPatch& patch : m_map.patches)
        m_territoryOfPatch.push_back(static_cast<int>(territoryOf(patch) - m_territories.begin()));
    redraw();
}

void ConePlot::awaitMap(std::array<int, 2> mvs) {
    if (mvs != m_map.mvs)
        setMap({}, {});
    hover(nullptr);
    m_outdated = true;
    redraw();
}

void ConePlot::fit(CostWindow window) {
    xAxis->setRange(window.low.x, window.high.x);
    yAxis->setRange(window.low.y, window.high.y);
    redraw();
}

Figure ConePlot::figure() {
    Figure drawn = Plot::figure();
    drawn.legendHtml = legendHtml();
    return drawn;
}

void ConePlot::hover(const CostPatch* patch) {
    const CostPatch* before = std::exchange(m_hovered, patch);
    if (before == patch)
        return;
    if (before == nullptr || patch == nullptr || before->cell != patch->cell)
        redraw();
    emit hovered(patch);
}

void ConePlot::leaveEvent(QEvent*) {
    hover(nullptr);
}

void ConePlot::dragTo(QPointF pixel) {
    const QRectF frame = axisRect()->rect();
    const Point cost = pointAt(
        {std::clamp(pixel.x(), frame.left(), frame.right()), std::clamp(pixel.y(), frame.top(), frame.bottom())});
    emit costDragged({roundedTo(cost.x, xAxis->range().size() / axisRect()->width()),
                      roundedTo(cost.y, yAxis->range().size() / axisRect()->height())});
}

void ConePlot::mousePressEvent(QMouseEvent* event) {
    m_dragging = event->button() == Qt::LeftButton && axisRect()->rect().contains(event->pos());
    if (m_dragging)
        emit dragBegan();
}

void ConePlot::mouseMoveEvent(QMouseEvent* event) {
    const Point cost = pointAt(event->position());
    const auto under =
        std::ranges::find_if(m_map.patches, [&](const CostPatch& patch) { return encloses(patch.costs, cost); });
    hover(m_dragging || m_outdated || under == m_map.patches.end() ? nullptr : &*under);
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
    QLineF vector(pixelOf({}), pixelOf(m_cost));
    if (vector.length() < 1)
        vector.setP2(vector.p1() + QPointF(axisRect()->width() / 5.0, 0));
    vector.setAngle(vector.angle() + (event->key() == Qt::Key_Up ? degreesEachPress : -degreesEachPress));
    if (!event->isAutoRepeat())
        emit dragBegan();
    dragTo(vector.p2());
}

std::optional<int> ConePlot::vertexOf(int cell) const {
    if (cell < 0)
        return {};
    const std::vector<double>& moves = m_map.cells[cell].moves;
    const auto same = [](double a, double b) { return std::abs(a - b) <= 1e-6 * (std::abs(a) + std::abs(b)); };
    const auto found = std::ranges::find_if(
        m_vertices, [&](const RegionVertex& vertex) { return std::ranges::equal(vertex.moves, moves, same); });
    return found == m_vertices.end() ? std::nullopt : std::optional(static_cast<int>(found - m_vertices.begin()));
}

void ConePlot::drawPatches(QPainter& painter, const std::function<QColor(int)>& colour, const QPen& outline) const {
    std::vector<std::vector<QPolygonF>> patches(m_territories.size());
    for (int patch = 0; patch < count(m_map.patches); ++patch)
        patches[m_territoryOfPatch[patch]].push_back(pixelsOf(m_map.patches[patch].costs));
    for (int territory = 0; territory < count(patches); ++territory) {
        // The fill then covers the outline everywhere but outside the territory.
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setPen(outline);
        painter.setBrush(Qt::NoBrush);
        for (const QPolygonF& corners : patches[territory])
            if (territory > 0 && outline.style() != Qt::NoPen)
                painter.drawConvexPolygon(corners);
        // Smoothed edges would show as seams between the patches of one colour.
        painter.setRenderHint(QPainter::Antialiasing, false);
        painter.setPen(Qt::NoPen);
        painter.setBrush(colour(territory));
        for (const QPolygonF& corners : patches[territory])
            painter.drawConvexPolygon(corners);
    }
    painter.setRenderHint(QPainter::Antialiasing);
}

void ConePlot::drawContent(QPainter& painter) {
    drawPatches(
        painter,
        [this](int territory) { return theme::tint(m_territories[territory].shade.colour(), m_outdated ? 0.5 : 1); },
        QPen(theme::paper(), theme::stroke(3), Qt::SolidLine, Qt::FlatCap, Qt::BevelJoin));
    painter.setPen(QPen(translucent(theme::text(), m_map.cells.size() > 12 ? 45 : 110), theme::stroke(1)));
    for (const CostCell& cell : m_map.cells) {
        painter.setBrush(cell.moves.empty() ? QBrush(theme::rule(), Qt::BDiagPattern) : QBrush());
        painter.drawPolygon(pixelsOf(cell.costs));
    }
    painter.setBrush(Qt::NoBrush);
    painter.setPen(QPen(theme::tint(theme::text(), 0.45), theme::stroke(1), Qt::DashLine));
    painter.drawLine(pixelOf({lowCorner().x, 0}), pixelOf({highCorner().x, 0}));
    painter.drawLine(pixelOf({0, lowCorner().y}), pixelOf({0, highCorner().y}));
    if (m_hovered != nullptr) {
        painter.setPen(QPen(theme::whatIf(), theme::stroke(2)));
        painter.drawPolygon(pixelsOf(m_map.cells[m_hovered->cell].costs));
    }
    drawMark(painter);
    drawIntent(painter);
    if (!m_outdated)
        drawCaptions(painter);
}

void ConePlot::drawIntent(QPainter& painter) {
    if (m_outdated || !m_map.intent || m_map.intent->empty())
        return;
    const QPolygonF corners = pixelsOf(*m_map.intent);
    painter.setPen(QPen(theme::good(), theme::stroke(2.5)));
    painter.setBrush(QBrush(translucent(theme::good(), 110), Qt::FDiagPattern));
    painter.drawPolygon(corners);
    const QPointF centre = std::accumulate(corners.begin(), corners.end(), QPointF()) / count(corners);
    for (const QPointF corner : corners)
        if (placeLabel(painter, (centre + corner) / 2, 0, "design intent", theme::good(), theme::paper()))
            break;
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
        drawPatches(coarse, &TerritoryGrid::colourOf, Qt::NoPen);
    }
    const auto spots = grid.spots(count(m_territories));
    for (int territory = 0; territory < count(m_territories); ++territory) {
        const QString& full = m_territories[territory].caption;
        const auto vertex = vertexOf(m_territories[territory].cone);
        const QString cone = vertex ? QString("R%1").arg(*vertex + 1) : QString();
        // A brief caption drops the MVs' names. The label of the horizontal axis's MV comes first.
        const auto brief = [&](int lines) {
            const auto shortened = [&](const QString& label) {
                return elidedName(label, painter.fontMetrics(), lines * theme::line());
            };
            return shortened(full.section('\n', 0, 0).section(": ", -1)) + "\n" + shortened(full.section(": ", -1));
        };
        const auto place = [&](const QString& text) {
            const QRect box({}, painter.fontMetrics().size(0, text) + QSize(4, 0));
            return std::ranges::any_of(spots[territory], [&](QPoint spot) {
                return grid.contains(territory, box.translated(spot - box.center())) &&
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
