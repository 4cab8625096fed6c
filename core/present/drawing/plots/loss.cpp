#include "core/present/drawing/plots/shapes.h"

namespace shadowpair {
namespace {

struct IncidentBar {
    QString number;
    bool givesUp = false;
    QRect span;
    QRect label;
};

std::vector<IncidentBar> incidentBars(const Canvas& canvas, const IncidentLog& log, int mostNumbered, int mostRows) {
    const QRect& box = canvas.scale.box();
    const int pitch = canvas.line() + 2;
    std::vector<IncidentBar> bars;
    QRegion taken;
    for (int i = 0;
         i < std::min(mostNumbered, count(log.incidents)) && !log.incidents[i].isApart() && !log.incidents[i].minor;
         ++i) {
        const QString number = QString::number(i + 1);
        QRect span = canvas.scale.spanOf(log.incidents[i].period, canvas.band(box.top() + 2, canvas.line()));
        if (span.width() > 3) // so that consecutive incidents are seen apart, and share a row
            span.setWidth(span.width() - 2);
        QRect label(0, span.top(), canvas.widthOf(number) + 4, span.height());
        label.moveLeft(std::min(span.center().x() - label.width() / 2, box.right() + 1 - label.width()));
        for (int down = 0; down < mostRows * pitch && !span.isEmpty(); down += pitch)
            if (const QRect needed = (span | label).translated(0, down); !taken.intersects(needed)) {
                taken += needed;
                bars.push_back(
                    {number, !log.incidents[i].givenUp.empty(), span.translated(0, down), label.translated(0, down)});
                break;
            }
    }
    return bars;
}

/// Paints the bars, and tints the plot below them. Returns the bottom of the lowest bar.
int paintIncidentBars(const Canvas& canvas, const std::vector<IncidentBar>& bars) {
    const QRect& box = canvas.scale.box();
    const auto tintOf = [&](bool givesUp, double share) {
        return canvas.palette.tint(givesUp ? canvas.palette.alarm : canvas.palette.accent, share);
    };
    for (const bool givesUp : {false, true})
        for (const IncidentBar& bar : bars)
            if (bar.givesUp == givesUp)
                canvas.fill({QRect(bar.span.left(), box.top(), bar.span.width(), box.height())}, tintOf(givesUp, 0.08));
    int bottom = box.top() + canvas.line();
    for (const IncidentBar& bar : bars) {
        canvas.fill({bar.span}, tintOf(bar.givesUp, 0.3));
        canvas.write(bar.label, Qt::AlignHCenter, bar.number, canvas.palette.text);
        bottom = std::max(bottom, bar.span.bottom());
    }
    return bottom;
}

/// The mean of each column keeps the plot's area in proportion to the total.
std::vector<double> meanLosses(const IncidentLog& log, const TimeScale& scale) {
    std::vector<double> means;
    for (const Period column : scale.columns()) {
        const Period known = overlap(column, log.period);
        double sum = 0;
        for (int interval = known.first; interval < known.end; ++interval)
            if (const double loss = log.loss[interval - log.period.first]; std::isfinite(loss))
                sum += loss;
        means.push_back(sum / std::max(1, known.length()));
    }
    return means;
}

/// Fills the area between zero and the means that have this sign.
void paintLossArea(const Canvas& canvas, const std::vector<double>& means, const plots::ValueAxis& axis, int sign) {
    const double zero = axis.yOf(0);
    std::vector<double> levels;
    levels.reserve(means.size() + 1);
    for (const double mean : means)
        levels.push_back(sign * mean > 0 ? axis.yOf(mean) : zero);
    levels.push_back(zero);
    canvas.painter.setPen(Qt::NoPen);
    canvas.painter.setBrush(sign > 0 ? canvas.palette.accent : canvas.palette.good);
    QPolygonF area;
    plots::forEachStretch(levels, axis.plot, [&](double y, const QRect& span) {
        if (y != zero && area.empty())
            area << QPointF(span.left(), zero);
        if (y != zero)
            area << QPointF(span.left(), y) << QPointF(span.right() + 1, y);
        else if (!area.empty())
            canvas.painter.drawPolygon(std::exchange(area, {}) << QPointF(span.left(), zero));
    });
    canvas.painter.setBrush(Qt::NoBrush);
}

} // namespace

void paintLoss(const Canvas& canvas, const IncidentLog& log, int mostNumbered, int mostRows) {
    plots::ValueAxis axis{{0, 0}, canvas.scale.box()};
    axis.plot.setTop(paintIncidentBars(canvas, incidentBars(canvas, log, mostNumbered, mostRows)) + canvas.line() / 2);
    if (count(log.loss) != log.period.length())
        return;
    const std::vector<double> means = meanLosses(log, canvas.scale);
    for (const double mean : means)
        axis.range.add(mean);
    if (axis.range.least == axis.range.greatest)
        axis.range.greatest = 1;
    axis.paint(canvas, std::max(2, axis.plot.height() / (2 * canvas.line()) + 1));
    for (const int sign : {1, -1})
        paintLossArea(canvas, means, axis, sign);
}

} // namespace shadowpair
