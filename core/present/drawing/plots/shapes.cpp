#include "core/present/drawing/plots/shapes.h"

#include "core/present/drawing/painted_text.h"

namespace shadowpair {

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
