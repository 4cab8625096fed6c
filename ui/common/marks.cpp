#include "ui/common/marks.h"

#include "ui/common/theme.h"

#include <QPainter>

namespace shadowpair {

QString markWords(Mark mark) {
    switch (mark) {
    case Mark::Neutral: return "now";
    case Mark::Ideal: return "now, on design intent";
    case Mark::NotIdeal: return "now, off design intent";
    case Mark::GivenUp: return "given up now";
    case Mark::Stale: return "last known";
    case Mark::None: break;
    }
    return {};
}

void drawMark(QPainter& painter, QPointF centre, double size, Mark mark) {
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.translate(centre);
    const double r = size / 2;
    const auto fill = [&](const QColor& colour) {
        painter.setBrush(colour);
        painter.setPen(colour.darker(150));
    };
    if (mark == Mark::Neutral) {
        painter.setPen(QPen(theme::mutedText(), size / 4));
        painter.setBrush(theme::paper());
        painter.drawEllipse(QPointF(), r * 0.75, r * 0.75);
    } else if (mark == Mark::Ideal) {
        fill(theme::good());
        painter.drawEllipse(QPointF(), r * 0.9, r * 0.9);
    } else if (mark == Mark::NotIdeal) {
        fill(theme::caution());
        painter.drawPolygon(QPolygonF{{0, -r}, {r * 1.1, r * 0.9}, {-r * 1.1, r * 0.9}});
    } else if (mark == Mark::GivenUp) {
        fill(theme::alarm());
        painter.drawPolygon(QPolygonF{{0, -r * 1.1}, {r * 1.1, 0}, {0, r * 1.1}, {-r * 1.1, 0}});
    } else if (mark == Mark::Stale) {
        painter.setPen(QPen(theme::mutedText(), size / 10, Qt::DotLine));
        painter.setBrush(Qt::NoBrush);
        painter.drawRect(QRectF(-r * 0.8, -r * 0.8, r * 1.6, r * 1.6));
    }
    painter.restore();
}

QIcon markIcon(Mark mark) {
    constexpr int side = 64;
    QPixmap pixmap(side, side);
    pixmap.fill(Qt::transparent);
    QPainter painter(&pixmap);
    drawMark(painter, {side / 2.0, side / 2.0}, side * 0.72, mark);
    return pixmap;
}

} // namespace shadowpair
