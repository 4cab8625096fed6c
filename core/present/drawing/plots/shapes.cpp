#include "core/present/drawing/plots/shapes.h"

#include "core/present/drawing/painted_text.h"

#include <QDateTime>
#include <QLocale>
#include <QTimeZone>

#include <array>

namespace shadowpair {
namespace {

/// Returns the shortest round duration that is at least `least`.
Time timeTickStep(Time least) {
    constexpr std::array steps{oneSecond,     10 * oneSecond, oneMinute,      2 * oneMinute,
                               5 * oneMinute, 15 * oneMinute, 30 * oneMinute, oneHour,
                               2 * oneHour,   3 * oneHour,    6 * oneHour,    12 * oneHour,
                               oneDay,        2 * oneDay,     4 * oneDay,     7 * oneDay};
    const auto* enough = std::ranges::lower_bound(steps, least);
    return enough != steps.end() ? *enough : floorTo(least, steps.back()) + steps.back();
}

/// Midnight shows as its date. The first tick has its date too, since there may be no midnight in view.
QString timeTickText(Time written, Time step, bool first) {
    QString format = step < oneMinute ? "HH:mm:ss" : "HH:mm";
    if (floorTo(written, oneDay) == written)
        format = step > 40 * oneDay ? "d MMM yy" : "d MMM";
    else if (first)
        format.prepend("d MMM ");
    return QLocale::c().toString(QDateTime::fromMSecsSinceEpoch(written, QTimeZone::utc()), format);
}

} // namespace

int paintTimeAxis(const Canvas& canvas, int top) {
    const TimeScale& scale = canvas.scale;
    const Clock& clock = scale.history().clock;
    const int mostTicks = std::max(1, scale.box().width() / canvas.widthOf("30 May 00:00 0"));
    const Time step = timeTickStep(scale.duration() / mostTicks);
    QList<QRect> ticks;
    int endOfText = 0;
    for (Time written = floorTo(clock.written(scale.start()) - 1, step) + step;
         clock.fromWritten(written) < scale.start() + scale.duration(); written += step) {
        const int x = qRound(scale.xOfTime(clock.fromWritten(written)));
        if (x < scale.box().left()) // the first pass of a repeated hour, when the view starts in the second
            continue;
        const QString text = timeTickText(written, step, ticks.empty());
        const QRect box(x + 3, top, canvas.widthOf(text), canvas.line() + 2);
        ticks << QRect(x, top, 1, 5);
        if (x < endOfText || box.right() > scale.box().right())
            continue;
        canvas.write(box, Qt::AlignLeft, text, canvas.palette.mutedText);
        endOfText = box.right();
    }
    canvas.fill(ticks, canvas.palette.mutedText);
    return top + canvas.line() + 8;
}

void Canvas::fill(const QList<QRect>& boxes, const QColor& colour) const {
    painter.setPen(Qt::NoPen);
    painter.setBrush(colour);
    for (const QRect& box : boxes)
        if (!box.isEmpty()) // a PDF viewer would show an empty one as a hairline
            painter.drawRect(box);
    painter.setBrush(Qt::NoBrush);
}

void Canvas::write(const QRect& box, Qt::Alignment alignment, const QString& text, const QColor& colour) const {
    painter.setPen(colour);
    painter.drawText(box, static_cast<int>(alignment | Qt::AlignVCenter) | Qt::TextSingleLine | Qt::TextDontClip, text);
}

bool paintDoubt(const Canvas& canvas, std::span<const Period> doubtful, const QRect& band) {
    std::vector<int> heights;
    auto next = doubtful.begin();
    for (const Period column : canvas.scale.columns()) {
        next = std::ranges::upper_bound(next, doubtful.end(), column.first, {}, &Period::end);
        if (next == doubtful.end())
            break;
        int intervals = 0;
        for (auto each = next; each != doubtful.end() && each->first < column.end; ++each)
            intervals += overlap(*each, column).length();
        heights.push_back(intervals == 0 ? 0 : band.height() / (2 * intervals >= column.length() ? 1 : 3));
    }
    QList<QRect> boxes;
    plots::forEachStretch(heights, band, [&](int height, const QRect& span) {
        if (height > 0)
            boxes << QRect(span.topLeft(), QSize(span.width(), height));
    });
    plots::hatchAsDoubtful(canvas, boxes);
    return !boxes.empty();
}

namespace plots {

void hatch(QPainter& painter, const QList<QRect>& boxes, Slope slope, const QColor& colour) {
    constexpr int spacing = 8;
    // Along a rising line x + y is constant. A falling line is a rising one with y negated.
    const int sign = slope == Slope::Rising ? 1 : -1;
    QList<QLine> lines;
    for (const QRect& box : boxes) {
        const int right = box.right() + 1;
        const int least = slope == Slope::Rising ? box.top() : -box.bottom() - 1;
        const int greatest = least + box.height();
        for (int sum = (box.left() + least) / spacing * spacing; sum < right + greatest; sum += spacing) {
            const int from = std::max(box.left(), sum - greatest);
            const int to = std::min(right, sum - least);
            if (from < to)
                lines << QLine(from, sign * (sum - from), to, sign * (sum - to));
        }
    }
    painter.setPen(QPen(colour, 1, Qt::SolidLine, Qt::FlatCap));
    painter.drawLines(lines);
}

void hatchAsDoubtful(const Canvas& canvas, const QList<QRect>& boxes) {
    canvas.fill(boxes, translucent(canvas.palette.paper, 110));
    hatch(canvas.painter, boxes, Slope::Falling, canvas.palette.mutedText);
}

double ValueAxis::yOf(double value) const {
    const double share = std::clamp((value - range.least) / (range.greatest - range.least), 0.0, 1.0);
    // A tenth of a pixel is fine enough for print, and keeps files small.
    return std::round(10 * (plot.bottom() + 0.5 - share * (plot.height() - 1))) / 10;
}

void ValueAxis::paint(const Canvas& canvas, int mostTicks) const {
    const int line = canvas.line();
    QList<QRect> gridLines;
    int lastFigure = plot.bottom() + 2 * line;
    for (const Tick& tick : ticksOver(range, mostTicks)) {
        const auto y = static_cast<int>(yOf(tick.value));
        gridLines << QRect(plot.left() - 4, y, plot.width() + 4, 1);
        if (lastFigure - y < line * 2 / 3)
            continue;
        canvas.write({0, y - line / 2, plot.left() - 7, line}, Qt::AlignRight, qt(tick.text), canvas.palette.mutedText);
        lastFigure = y;
    }
    canvas.fill(gridLines, canvas.palette.tint(canvas.palette.text, 0.14));
}

} // namespace plots
} // namespace shadowpair
