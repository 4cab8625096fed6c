#include "ui/simulator/console/flowsheet_view.h"

#include "core/present/common/naming.h"
#include "ui/common/layouts.h"
#include "ui/common/theme.h"
#include "ui/plots/export_plot.h"
#include "ui/simulator/console/readings.h"

#include <QKeyEvent>
#include <QPainter>
#include <QPainterPath>
#include <QToolTip>

namespace shadowpair::console {
namespace {

QColor steelColour() {
    return theme::tint(theme::text(), 0.5);
}

/// Draws an arrow against a bar for a high or low limit, or two bars for a setpoint or any other.
void drawLimitSign(QPainter& painter, QPointF centre, double size, Side side, const QColor& colour) {
    const double r = size / 2;
    const double up = side == Side::Low ? -1 : 1;
    const auto at = [&](double x, double y) { return centre + QPointF(x * r, -y * r * up); };
    painter.setPen(QPen(colour, size / 6, Qt::SolidLine, Qt::FlatCap));
    if (side == Side::Low || side == Side::High) {
        painter.drawLine(at(-0.85, 1), at(0.85, 1));
        painter.drawLine(at(0, -1), at(0, 0.6));
        painter.drawPolyline(QPolygonF{at(-0.7, -0.15), at(0, 0.6), at(0.7, -0.15)});
    } else {
        painter.drawLine(at(-0.8, 0.4), at(0.8, 0.4));
        painter.drawLine(at(-0.8, -0.4), at(0.8, -0.4));
    }
}

/// Writes about four digits, with a fixed number of decimals, so that a reading doesn't jump about as it changes.
QString readingText(double value) {
    const double size = std::abs(value);
    if (!std::isfinite(value) || size >= 1e6)
        return qt(formatNumber(value, 3));
    return QString::number(size < 0.005 ? 0 : value, 'f', size >= 999.95 ? 0 : (size >= 9.995 ? 1 : 2));
}

} // namespace

FlowsheetView::FlowsheetView(Study& study) : StudyView(study) {
    named(this, "flowsheet", "Flowsheet");
    setFocusPolicy(Qt::StrongFocus);
    offerExport(*this);
}

void FlowsheetView::setFlowsheet(Flowsheet sheet) {
    m_sheet = std::move(sheet);
    m_variables.clear();
    for (const Flowsheet::Panel& panel : m_sheet.panels)
        std::ranges::transform(panel.readings, std::back_inserter(m_variables), &Flowsheet::Reading::variable);
    update();
}

QRectF FlowsheetView::sheetBox() const {
    constexpr double mostStretch = 1.3; // Beyond this, the drawing would look pulled out of shape.
    const QRectF space = QRectF(rect()).adjusted(2, 2, -2, -theme::line() - 4);
    const double tallest = space.width() * Flowsheet::height / Flowsheet::width * mostStretch;
    QRectF box(0, 0, space.width(), std::min(space.height(), tallest));
    box.moveCenter(space.center());
    return box;
}

QPointF FlowsheetView::pixelOf(Flowsheet::Spot spot) const {
    const QRectF box = sheetBox();
    return box.topLeft() + QPointF(spot.x * box.width() / Flowsheet::width, spot.y * box.height() / Flowsheet::height);
}

QRectF FlowsheetView::rowBox(const Flowsheet::Panel& panel, int row) const {
    const auto [x, y] = panel.topLeft;
    return {pixelOf({x, y + row * Flowsheet::rowHeight}),
            pixelOf({x + Flowsheet::panelWidth, y + (row + 1) * Flowsheet::rowHeight})};
}

QRectF FlowsheetView::boxOf(VariableRef variable) const {
    for (const Flowsheet::Panel& panel : m_sheet.panels)
        for (int row = 0; row < count(panel.readings); ++row)
            if (panel.readings[row].variable == variable)
                return rowBox(panel, row + 1);
    return {};
}

std::optional<VariableRef> FlowsheetView::variableAt(QPointF point) const {
    const auto found = std::ranges::find_if(m_variables, [&](VariableRef ref) { return boxOf(ref).contains(point); });
    return found == m_variables.end() ? std::nullopt : std::optional(*found);
}

Figure FlowsheetView::figure() {
    Figure drawn = widgetFigure(*this);
    drawn.subtitle = intervalSubtitle(study());
    return drawn;
}

void FlowsheetView::paintEvent(QPaintEvent*) {
    QPainter painter(this);
    painter.fillRect(rect(), theme::paper());
    if (m_variables.empty() || m_variables.size() != document().model().variables().size())
        return;
    painter.setRenderHint(QPainter::Antialiasing);
    const QSizeF row = rowBox(m_sheet.panels.front(), 0).size();
    QFont fitted = font();
    fitted.setPixelSize(
        std::max(6, qRound(std::min({row.height() * 0.8, row.width() / 13.6, fontInfo().pixelSize() * 1.25}))));
    painter.setFont(fitted);
    for (const Flowsheet::Pipe& pipe : m_sheet.pipes)
        paintPipe(painter, pipe);
    for (const Flowsheet::Equipment& item : m_sheet.equipment)
        paintEquipment(painter, item);
    for (const Flowsheet::Panel& panel : m_sheet.panels)
        paintPanel(painter, panel);
    paintSelection(painter);
    paintLegend(painter);
}

void FlowsheetView::paintPipe(QPainter& painter, const Flowsheet::Pipe& pipe) const {
    QPolygonF route;
    for (const Flowsheet::Spot spot : pipe.route)
        route << pixelOf(spot);
    const QLineF last(route[route.size() - 2], route.back());
    const QPointF along = (last.p2() - last.p1()) / last.length() * painter.fontMetrics().height() * 0.45;
    const QPointF aside(-along.y() / 2, along.x() / 2);
    route.back() -= along;
    painter.setPen(QPen(steelColour(), theme::stroke(1.3), Qt::SolidLine, Qt::FlatCap, Qt::RoundJoin));
    painter.drawPolyline(route);
    painter.setPen(Qt::NoPen);
    painter.setBrush(steelColour());
    painter.drawPolygon(QPolygonF{last.p2(), route.back() + aside, route.back() - aside});
    painter.setPen(theme::mutedText());
    painter.drawText(QRectF(last.center() - QPointF(0, 2), QSizeF()),
                     Qt::AlignHCenter | Qt::AlignBottom | Qt::TextDontClip, qt(pipe.name));
}

void FlowsheetView::paintEquipment(QPainter& painter, const Flowsheet::Equipment& item) const {
    const QRectF box(pixelOf(item.topLeft), pixelOf(item.bottomRight));
    const auto at = [&](double x, double y) { return box.topLeft() + QPointF(x * box.width(), y * box.height()); };
    const double radius = std::min(box.width(), box.height()) / 2;
    painter.setPen(QPen(steelColour(), theme::stroke(1.3), Qt::SolidLine, Qt::FlatCap, Qt::RoundJoin));
    painter.setBrush(theme::tint(theme::text(), 0.07));
    if (item.shape == Flowsheet::Shape::Exchanger) {
        painter.drawEllipse(box);
        painter.drawPolyline(
            QPolygonF{at(0, 0.5), at(0.22, 0.5), at(0.38, 0.28), at(0.62, 0.72), at(0.78, 0.5), at(1, 0.5)});
    } else if (item.shape == Flowsheet::Shape::Heater) {
        painter.drawPolygon(QPolygonF{at(0, 1), at(0, 0.38), at(0.36, 0.2), at(0.36, 0), at(0.64, 0), at(0.64, 0.2),
                                      at(1, 0.38), at(1, 1)});
        painter.drawPolyline(QPolygonF{at(0, 0.523), at(0.15, 0.523), at(0.25, 0.42), at(0.42, 0.62), at(0.58, 0.42),
                                       at(0.75, 0.62), at(0.85, 0.523), at(1, 0.523)});
        QPainterPath flame(at(0.5, 0.7));
        flame.cubicTo(at(0.74, 0.86), at(0.62, 0.94), at(0.5, 0.94));
        flame.cubicTo(at(0.38, 0.94), at(0.26, 0.86), at(0.5, 0.7));
        painter.drawPath(flame);
    } else {
        painter.drawRoundedRect(box, radius, radius);
    }
    if (item.shape != Flowsheet::Shape::Column)
        return;
    const auto trays = static_cast<int>((item.bottomRight.y - item.topLeft.y) / Flowsheet::rowHeight);
    painter.setPen(QPen(theme::tint(theme::text(), 0.28), theme::stroke(1)));
    for (int tray = 0; tray < trays; ++tray) {
        const double y = (radius + (box.height() - 2 * radius) * (tray + 0.5) / trays) / box.height();
        painter.drawLine(at(tray % 2 == 0 ? 0.03 : 0.3, y), at(tray % 2 == 0 ? 0.7 : 0.97, y));
    }
}

void FlowsheetView::paintPanel(QPainter& painter, const Flowsheet::Panel& panel) const {
    const QRectF title = rowBox(panel, 0);
    const QRectF whole = title | rowBox(panel, count(panel.readings));
    painter.fillRect(whole, theme::paper());
    painter.fillRect(title, theme::tint(theme::text(), 0.08));
    for (int row = 0; row < count(panel.readings); ++row)
        paintReading(painter, panel.readings[row], rowBox(panel, row + 1));
    painter.setPen(theme::tint(theme::text(), 0.22));
    painter.setBrush(Qt::NoBrush);
    painter.drawRoundedRect(whole, 2, 2);
    painter.save();
    QFont bold = painter.font();
    bold.setBold(true);
    painter.setFont(bold);
    painter.setPen(theme::text());
    painter.drawText(title.adjusted(4, 0, 0, 0), Qt::AlignVCenter | Qt::TextDontClip, qt(panel.title));
    painter.restore();
}

/// Normal is quiet. Only an MV off its design intent, a give-up and a changed setting have a colour.
void FlowsheetView::paintReading(QPainter& painter, const Flowsheet::Reading& reading, const QRectF& box) const {
    const VariableRef ref = reading.variable;
    const VariableState state = stateOf(study(), ref);
    const double unit = painter.font().pixelSize();
    if (state.mark == Mark::NotIdeal || state.mark == Mark::GivenUp)
        painter.fillRect(box, theme::tint(state.mark == Mark::GivenUp ? theme::alarm() : theme::caution(), 0.28));
    if (std::ranges::any_of(operatorFieldsOf(ref.kind),
                            [&](Field field) { return isOffNormal(study(), {field, ref}); }))
        painter.fillRect(QRectF(box.topLeft(), QSizeF(unit / 4, box.height())), theme::whatIf());
    drawMark(painter, {box.left() + unit * 0.8, box.center().y()}, unit * 0.72, state.mark);
    if (state.limit)
        drawLimitSign(painter, {box.right() - unit * 0.62, box.center().y()}, unit * 0.72, *state.limit,
                      state.mark == Mark::GivenUp ? theme::text() : theme::accent());
    const QRectF words = box.adjusted(unit * 1.4, 0, -unit * 1.25, 0);
    const QString value = state.inService ? readingText(state.value) : "off";
    const QString name =
        qt(document().naming() == Naming::Tags ? document().model().variable(ref).name : reading.caption);
    const int spare = qRound(words.width()) - painter.fontMetrics().horizontalAdvance(value) - 2;
    painter.setPen(state.inService && (ref.kind == Kind::Mv || state.limit) ? theme::text() : theme::mutedText());
    painter.drawText(words, Qt::AlignVCenter | Qt::TextDontClip,
                     painter.fontMetrics().elidedText(name, Qt::ElideRight, spare));
    painter.drawText(words, Qt::AlignVCenter | Qt::AlignRight | Qt::TextDontClip, value);
}

void FlowsheetView::paintSelection(QPainter& painter) const {
    const std::optional<VariableRef> chosen = timeCursor().selection();
    if (!chosen || theme::isExporting())
        return;
    painter.setBrush(Qt::NoBrush);
    painter.setPen(QPen(theme::accent(), 2));
    painter.drawRoundedRect(boxOf(*chosen), 2, 2);
    if (const std::optional<VariableRef> partner = stateOf(study(), *chosen).partner) {
        painter.setPen(QPen(theme::accent(), 1.5, Qt::DashLine));
        painter.drawRoundedRect(boxOf(*partner), 2, 2);
    }
}

void FlowsheetView::paintLegend(QPainter& painter) const {
    QFont lesser = painter.font();
    lesser.setPixelSize(std::min(lesser.pixelSize(), fontInfo().pixelSize()));
    painter.setFont(lesser);
    const double unit = lesser.pixelSize();
    QPointF at(unit, height() - theme::line() / 2.0 - 3);
    const auto explain = [&](const QString& words) {
        painter.setPen(theme::mutedText());
        painter.drawText(QRectF(at + QPointF(unit * 0.8, 0), QSizeF()), Qt::AlignVCenter | Qt::TextDontClip, words);
        at.rx() += painter.fontMetrics().horizontalAdvance(words) + unit * 2.5;
    };
    for (const auto& [mark, words] :
         {std::pair(Mark::Ideal, "MV on its design intent"), std::pair(Mark::NotIdeal, "off it"),
          std::pair(Mark::GivenUp, "CV limit given up")}) {
        drawMark(painter, at, unit * 0.72, mark);
        explain(words);
    }
    for (const auto& [side, words] :
         {std::pair(Side::High, "target at the high limit"), std::pair(Side::Low, "at the low")}) {
        drawLimitSign(painter, at, unit * 0.72, side, theme::accent());
        explain(words);
    }
    painter.fillRect(QRectF(at - QPointF(0, unit / 2), QSizeF(unit / 4, unit)), theme::whatIf());
    explain("setting changed");
    if (theme::isExporting())
        return;
    painter.setPen(QPen(theme::accent(), 1.2, Qt::DashLine));
    painter.setBrush(Qt::NoBrush);
    painter.drawRect(QRectF(at - QPointF(unit * 0.6, unit * 0.4), QSizeF(unit, unit * 0.8)));
    explain("paired with the selection");
}

bool FlowsheetView::event(QEvent* event) {
    const auto* help = dynamic_cast<QHelpEvent*>(event);
    if (help == nullptr || event->type() != QEvent::ToolTip)
        return StudyView::event(event);
    QString tip;
    if (const std::optional<VariableRef> ref = variableAt(help->pos())) {
        const Variable& variable = document().model().variable(*ref);
        const VariableState state = stateOf(study(), *ref);
        tip = qt(describedName(variable) + ": " + withUnit(state.value, variable.unit)) + "\n" + state.words + ".";
    }
    QToolTip::showText(help->globalPos(), plainTip(tip), this);
    return true;
}

void FlowsheetView::mousePressEvent(QMouseEvent* event) {
    if (const std::optional<VariableRef> variable = variableAt(event->position()))
        timeCursor().select(variable);
}

void FlowsheetView::keyPressEvent(QKeyEvent* event) {
    if (m_variables.empty() || (event->key() != Qt::Key_Down && event->key() != Qt::Key_Up)) {
        StudyView::keyPressEvent(event);
        return;
    }
    const auto chosen = std::ranges::find(m_variables, timeCursor().selection().value_or(VariableRef{}));
    const auto place = static_cast<int>(chosen - m_variables.begin()) + (event->key() == Qt::Key_Down ? 1 : -1);
    timeCursor().select(m_variables[(place + count(m_variables)) % count(m_variables)]);
}

} // namespace shadowpair::console
