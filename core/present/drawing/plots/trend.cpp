#include "core/present/common/naming.h"
#include "core/present/drawing/painted_text.h"
#include "core/present/drawing/plots/shapes.h"

namespace shadowpair {
namespace {

/// Each kind of limit has dashes of its own, so that it can be told without colour. Limits are thicker than signals,
/// because a target often rests on one.
QPen penOfCurve(const TrendCurve& curve, const Palette& palette) {
    const auto dashed = [](const QColor& colour, const QList<qreal>& pattern) {
        QPen pen(colour, 2, Qt::CustomDashLine, Qt::FlatCap, Qt::BevelJoin);
        pen.setDashPattern(pattern);
        return pen;
    };
    if (curve.whatIf && curve.isLimit())
        return dashed(palette.whatIf, {2.5, 1.5});
    if (curve.whatIf)
        return {palette.whatIf, 2.5, Qt::SolidLine, Qt::FlatCap, Qt::BevelJoin};
    if (curve.onFile)
        return dashed(palette.mutedText, {1, 2});
    switch (curve.field) {
    case Field::Low:
    case Field::High: return dashed(palette.alarm, {2.5, 1.5});
    case Field::EngineeringLow:
    case Field::EngineeringHigh: return dashed(categoryColour(3), {7, 2});
    case Field::ExternalTarget: return dashed(palette.good, {1, 1});
    case Field::Target: return palette.accent;
    case Field::Measurement: return palette.tint(palette.text, 0.3);
    default: return palette.tint(palette.text, 0.55);
    }
}

/// Adds a point to a line, without the points that a level stretch doesn't need.
void extendLine(QPolygonF& line, QPointF point) {
    if (line.size() >= 2 && line.back().y() == point.y() && line[line.size() - 2].y() == point.y())
        line.back() = point;
    else if (line.empty() || line.back() != point)
        line << point;
}

/// The line passes through each column's extremes, so that one interval's spike shows. It breaks at a gap, and where
/// it has left the scale.
void paintCurve(const Canvas& canvas, const TrendCurve& curve, const plots::ValueAxis& axis) {
    QPen pen = penOfCurve(curve, canvas.palette);
    pen.setWidthF(pen.widthF() * canvas.palette.lineWeight);
    canvas.painter.setPen(pen);
    QPolygonF line;
    const auto finishLine = [&] {
        // On a dense screen Qt takes most of a second to stroke a noisy line whole, and milliseconds in short pieces.
        constexpr int piece = 16;
        for (int first = 0; first + 1 < count(line); first += piece)
            canvas.painter.drawPolyline(&line[first], std::min(piece + 1, count(line) - first));
        line.clear();
    };
    bool wasOffScale = false;
    for (int column = 0; column < count(curve.columns); ++column) {
        const Extent values = curve.columns[column];
        const bool offScale = values.least > axis.range.greatest || values.greatest < axis.range.least;
        if ((std::exchange(wasOffScale, offScale) && offScale) || values.empty())
            finishLine();
        if (values.empty())
            continue;
        const double x = axis.plot.left() + column + 0.5;
        double from = axis.yOf(values.greatest);
        double to = axis.yOf(values.least);
        if (line.empty() && !offScale)
            line << QPointF(x - 0.5, from);
        else if (!line.empty() && std::abs(line.back().y() - to) < std::abs(line.back().y() - from))
            std::swap(from, to);
        extendLine(line, {x, from});
        extendLine(line, {x, to});
    }
    finishLine();
}

int heightOfLabels(const Canvas& canvas) {
    return canvas.line() - 2;
}

/// Widens the scale, if the plot is tall enough, so that each limit's figure has space on its outer side.
Extent scaleWithRoomForLabels(const Trend& trend, int plotHeight, int labelHeight) {
    const double share = static_cast<double>(labelHeight + 3) / plotHeight;
    if (trend.scale.empty() || share > 0.3)
        return trend.scale;
    const double room = (trend.scale.greatest - trend.scale.least) * share / (1 - 2 * share);
    Extent scale = trend.scale;
    for (const TrendCurve& curve : trend.curves)
        for (const Level& level : curve.isLimit() ? curve.levels() : std::vector<Level>())
            scale.add(std::clamp(level.value, trend.scale.least, trend.scale.greatest) +
                      (curve.isLowLimit() ? -room : room));
    return scale;
}

bool coversSignals(const QRect& box, const Trend& trend, const plots::ValueAxis& axis) {
    const int first = box.left() - axis.plot.left();
    for (const TrendCurve& curve : trend.curves)
        for (int x = first; !curve.isLimit() && x < std::min(first + box.width(), count(curve.columns)); ++x)
            if (const Extent values = curve.columns[x];
                !values.empty() && axis.yOf(values.least) >= box.top() && axis.yOf(values.greatest) <= box.bottom())
                return true;
    return false;
}

/// Returns the first place along a stretch of a limit where its figure hides nothing. The side where the signals should
/// not be is tried first.
std::optional<QRect> placeForLabel(QSize size, const Level& level, bool isLow, const Trend& trend,
                                   const plots::ValueAxis& axis, const QRegion& labelled) {
    const auto y = static_cast<int>(axis.yOf(level.value));
    const int above = y - 1 - size.height();
    const int below = y + 2;
    for (const int top : {isLow ? below : above, isLow ? above : below})
        for (int x = level.first + 2; x + size.width() <= level.end; x += size.height())
            if (const QRect box(QPoint(axis.plot.left() + x, top), size);
                axis.plot.contains(box) && !labelled.intersects(box) && !coversSignals(box, trend, axis))
                return box;
    return {};
}

/// Each stretch of a limit gets its figure, if there is a place for it.
void labelLimits(const Canvas& canvas, const Trend& trend, const plots::ValueAxis& axis) {
    const int height = heightOfLabels(canvas);
    QRegion labelled;
    for (const TrendCurve& curve : trend.curves)
        for (const Level& level : curve.isLimit() ? curve.levels() : std::vector<Level>()) {
            if (level.end - level.first < 2 * height)
                continue;
            const QString text = qt(curve.levelWords(level.value, axis.range));
            const auto box =
                placeForLabel({canvas.widthOf(text) + 6, height}, level, curve.isLowLimit(), trend, axis, labelled);
            if (!box)
                continue;
            labelled += *box;
            canvas.fill({*box}, translucent(canvas.palette.paper, 215));
            canvas.write(*box, Qt::AlignHCenter, text, penOfCurve(curve, canvas.palette).color());
        }
}

/// The keys at the right and the unit keep their space, so a long description is what gets shortened.
void paintTrendTitle(const Canvas& canvas, const Trend& trend, const Variable& variable, QRect space) {
    const int line = canvas.line();
    const auto addKey = [&](const QString& text) {
        canvas.write(space, Qt::AlignRight, text, canvas.palette.mutedText);
        space.setRight(space.right() - canvas.widthOf(text) - 2 * line);
    };
    for (const TrendCurve& curve : trend.curves)
        if (!curve.isLimit()) {
            addKey(curve.whatIf ? "what-if" : qt(fieldKey(curve.field)));
            canvas.fill({QRect(space.right() + line - 3, space.center().y() + 1, line, 2)},
                        penOfCurve(curve, canvas.palette).color());
        }
    if (trend.curves.empty())
        addKey("The history has no column for it.");
    const QFontMetrics metrics = canvas.painter.fontMetrics();
    const QString unit =
        variable.unit.empty() ? QString() : ", " + metrics.elidedText(qt(variable.unit), Qt::ElideMiddle, 7 * line);
    const QString name =
        metrics.elidedText(qt(describedName(variable)), Qt::ElideMiddle, space.width() - canvas.widthOf(unit));
    canvas.write(space, Qt::AlignLeft, name + unit, canvas.palette.text);
}

QRect plotOfTrend(const Canvas& canvas, const QRect& band) {
    return band.adjusted(0, canvas.line(), 0, -1);
}

} // namespace

void paintTrend(const Canvas& canvas, const Trend& trend, const Variable& variable, const QRect& band,
                Period highlighted) {
    const QRect plot = plotOfTrend(canvas, band);
    const plots::ValueAxis axis{scaleWithRoomForLabels(trend, plot.height(), heightOfLabels(canvas)), plot};
    canvas.fill({axis.plot}, canvas.palette.tint(canvas.palette.text, 0.04));
    highlightInTrend(canvas, highlighted, band);
    paintTrendTitle(canvas, trend, variable, canvas.band(band.top(), canvas.line()));
    if (trend.scale.empty())
        return;
    axis.paint(canvas, std::clamp(axis.plot.height() * 4 / (5 * canvas.line()), 2, 7));
    for (const TrendCurve& curve : trend.curves)
        paintCurve(canvas, curve, axis);
    labelLimits(canvas, trend, axis);
}

void highlightInTrend(const Canvas& canvas, Period period, const QRect& band) {
    canvas.fill({canvas.scale.spanOf(period, plotOfTrend(canvas, band))}, translucent(canvas.palette.caution, 36));
}

} // namespace shadowpair
