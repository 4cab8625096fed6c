#include "ui/plots/cone_plot.h"

#include "core/present/words.h"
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

} // namespace

ConePlot::ConePlot() : Plot("conePlot", "Cost map") {
    setInteractions(QCP::iRangeZoom);
    setCursor(Qt::CrossCursor);
}

void ConePlot::setRegion(const Region& region, const Controller& controller, Point costWithoutWhatIf) {
    m_cost = costsOf(controller, region.mvs);
    const bool supposed = m_cost.x != costWithoutWhatIf.x || m_cost.y != costWithoutWhatIf.y;
    m_actualCost = supposed ? std::optional(costWithoutWhatIf) : std::nullopt;
    m_vertices = region.vertices;
    m_showsCones = controller.mvs.size() == 2;
    for (const auto& [axis, mv] : {std::pair(xAxis, region.mvs[0]), std::pair(yAxis, region.mvs[1])}) {
        // So that the costs point the way of their vertex. A falling transform has turned the region's axis already.
        axis->setRangeReversed(m_showsCones && controller.mvs[mv].site.transform.direction() > 0);
        axis->setLabel(axisTitle("Cost of " + controller.mvs[mv].name, priceUnit(controller, {Kind::Mv, mv})));
    }
    redraw();
}

void ConePlot::setRegion(const Region& region, const Controller& controller) {
    Progress progress;
    const CostWindow costs = costWindowOf(controller, explain(controller), region.mvs);
    setMap(costMapOf(controller, region.mvs, costs, CostDetail::Patches, progress), controller);
    setRegion(region, controller, costsOf(controller, region.mvs));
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
            m_territories.push_back(
                {patch.labels, controller.mvs.size() == 2 ? patch.cell : -1, 0, line(0) + "\n" + line(1)});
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

} // namespace shadowpair
