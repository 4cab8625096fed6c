#include "ui/plots/heatmap.h"

#include "core/controller/text.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"

#include <QPainter>

namespace shadowpair {
namespace {

/// Writes a number with as many digits as fit. If none fits it writes an ellipsis, since a blank cell means zero.
QString numberThatFits(double value, int decimals, const QFontMetrics& metrics, int width) {
    if (std::isinf(value))
        return "∞";
    const int wholeDigits = std::abs(value) < 1 ? 0 : static_cast<int>(std::log10(std::abs(value))) + 1;
    for (int digits = std::clamp(decimals + wholeDigits, 3, 7); digits >= 1; --digits)
        if (QString text = qt(formatNumber(value, digits)); metrics.horizontalAdvance(text) <= width)
            return text;
    return "…";
}

/// Draws text that reads upward from the bottom of the box.
void drawUpright(QPainter& painter, const QRect& box, const QString& text) {
    painter.save();
    painter.translate(box.left(), box.bottom());
    painter.rotate(-90);
    painter.drawText(QRect(0, 0, box.height(), box.width()), Qt::AlignVCenter | Qt::TextDontClip, text);
    painter.restore();
}

} // namespace

void Heatmap::paintEvent(QPaintEvent*) {
    QPainter painter(viewport());
    painter.fillRect(viewport()->rect(), theme::paper());
    const auto first = cellAt(m_body.topLeft());
    const auto last = cellAt(m_body.bottomRight());
    if (!first || !last)
        return;
    const QImage colours = cellColours();
    painter.setClipRect(m_body);
    const std::optional<QFont> digits = numberFont();
    painter.setFont(digits.value_or(font()));
    if (std::min(m_cell.width(), m_cell.height()) < leastNamePixels)
        painter.drawImage(QRectF(cellRect({}).topLeft(),
                                 QSizeF(colours.width() * m_cell.width(), colours.height() * m_cell.height())),
                          colours);
    else
        for (int row = first->row; row <= last->row; ++row)
            for (int column = first->column; column <= last->column; ++column)
                paintCell(painter, {row, column}, colours.pixel(column, row), digits.has_value());
    paintOverlays(painter);
    painter.setClipping(false);
    painter.setPen(theme::rule());
    painter.drawRect(m_body.adjusted(-1, -1, 0, 0));
    if (m_matrix.hasColourBar)
        paintColourBar(painter);
    paintFooter(painter, first->column, last->column);
    if (!m_givenNames || m_givenNames->left() > 0)
        paintRowNames(painter, first->row, last->row);
    if (!m_givenNames || m_givenNames->top() > 0)
        paintColumnNames(painter, first->column, last->column);
}

QImage Heatmap::cellColours() const {
    constexpr int steps = 32;
    std::vector<QColor> looks{theme::tint(theme::text(), 0.02), theme::tint(theme::text(), 0.11)}; // 0 and ∞
    for (const double sign : {-1.0, 1.0})
        for (int step = 0; step <= steps; ++step)
            looks.push_back(theme::diverging(sign * std::max(1e-9, static_cast<double>(step) / steps)));
    std::vector<std::array<QRgb, 2>> palette(looks.size());
    std::ranges::transform(looks, palette.begin(),
                           [](const QColor& look) { return std::array{look.rgb(), theme::tint(look, 0.25).rgb()}; });
    QImage image(m_matrix.values.columns(), m_matrix.values.rows(), QImage::Format_RGB32);
    for (int column = 0; column < image.width(); ++column)
        for (int row = 0; row < image.height(); ++row) {
            const double value = m_matrix.values(row, column);
            const double shade = std::min(1.0, std::abs(m_matrix.shades(row, column)));
            const int look =
                value == 0 ? 0 : (std::isfinite(value) ? 2 + (value > 0 ? steps + 1 : 0) + qRound(shade * steps) : 1);
            image.setPixel(column, row, palette[look][isDimmed({row, column}) ? 1 : 0]);
        }
    return image;
}

void Heatmap::paintCell(QPainter& painter, MatrixCell cell, const QColor& colour, bool withNumber) const {
    const QRect box = cellRect(cell).adjusted(0, 0, -1, -1);
    painter.fillRect(box, colour);
    constexpr int mostCellsWithZeros = 100; // Among more, the zeros would drown the other numbers.
    const double value = m_matrix.values(cell.row, cell.column);
    if (!withNumber || (value == 0 && count(m_matrix.values.cells()) > mostCellsWithZeros))
        return;
    const QFontMetrics metrics = painter.fontMetrics();
    const bool plain = value == 0 || !std::isfinite(value) || isDimmed(cell);
    painter.setPen(plain ? theme::mutedText() : textColourOn(colour));
    painter.drawText(box, Qt::AlignCenter, numberThatFits(value, m_matrix.decimals, metrics, box.width() - 4));
}

void Heatmap::paintOverlays(QPainter& painter) const {
    const int least = static_cast<int>(std::min(m_cell.width(), m_cell.height()));
    const int corner = std::min(least / 2, 11);
    painter.setPen(Qt::NoPen);
    for (const MatrixCell cell : m_matrix.marked)
        if (const QPoint at = cellRect(cell).topLeft() + QPoint(2, 2); least >= leastNamePixels && !isDimmed(cell)) {
            painter.setBrush(textColourOn(theme::diverging(m_matrix.shades(cell.row, cell.column))));
            painter.drawPolygon(QPolygon{at, at + QPoint(corner, 0), at + QPoint(0, corner)});
        }
    painter.setBrush(Qt::NoBrush);
    painter.setPen(theme::mutedText());
    for (int start = 0; const int end : m_matrix.blockEnds)
        if (const int first = std::exchange(start, end); end - first > 1 && end - first < m_matrix.values.rows())
            painter.drawRect((cellRect({first, first}) | cellRect({end - 1, end - 1})).adjusted(0, 0, -1, -1));
    const int weight = least > 16 ? qRound(theme::stroke(least > 60 ? 3 : 2)) : 1;
    for (const auto& [cells, style] :
         {std::pair(&m_matrix.outlined, Qt::SolidLine), std::pair(&m_matrix.dashed, Qt::DotLine)})
        for (const MatrixCell cell : *cells) {
            // The outline goes around a tiny cell, since one within it would hide its colour.
            const int inset = least > 16 ? (weight + 1) / 2 : (least >= leastNamePixels ? 0 : -1);
            const double ink = isDimmed(cell) ? 0.25 : (least < 5 ? 0.45 : 1);
            painter.setPen(QPen(theme::tint(theme::text(), ink), weight, style, Qt::SquareCap, Qt::MiterJoin));
            painter.drawRect(cellRect(cell).adjusted(inset, inset, -1 - inset, -1 - inset));
        }
    if (m_matrix.split) {
        const QPoint cross = cellRect(*m_matrix.split).topLeft();
        painter.setPen(QPen(theme::text(), weight));
        painter.drawLine(cross.x(), m_body.top(), cross.x(), m_body.bottom());
        painter.drawLine(m_body.left(), cross.y(), m_body.right(), cross.y());
    }
    if (m_lit && least <= 16) { // guides to its names
        const QColor guide = translucent(theme::whatIf(), 45);
        const QRect box = cellRect(*m_lit);
        painter.fillRect(QRect(m_body.left(), box.top(), m_body.width(), box.height()), guide);
        painter.fillRect(QRect(box.left(), m_body.top(), box.width(), m_body.height()), guide);
    }
    for (const auto& [cell, style] : {std::pair(m_lit, Qt::DotLine), std::pair(m_chosen, Qt::SolidLine)})
        if (cell) {
            painter.setPen(QPen(theme::whatIf(), weight + 1, style, Qt::SquareCap, Qt::MiterJoin));
            painter.drawRect(cellRect(*cell).adjusted(0, 0, -1, -1));
        }
}

void Heatmap::paintColourBar(QPainter& painter) const {
    painter.setFont(nameFont(0));
    const int line = painter.fontMetrics().height();
    const QRect bar(m_body.right() + nameGap + 3, m_body.top() + line / 2, 2 * nameGap,
                    std::clamp(m_body.height() - line, 2 * line, 16 * line));
    for (int y = 0; y < bar.height(); ++y)
        painter.fillRect(bar.left(), bar.top() + y, bar.width(), 1, theme::diverging(1 - (2 * y + 1.0) / bar.height()));
    painter.setPen(theme::mutedText());
    const int parts = bar.height() >= 6 * line ? 4 : 2;
    for (int part = 0; part <= parts; ++part) {
        const int y = bar.top() + (bar.height() - 1) * part / parts;
        const double value = m_matrix.scale.full * (1 - 2.0 * part / parts);
        painter.drawLine(bar.right(), y, bar.right() + 2, y);
        painter.drawText(QRect(bar.right() + nameGap, y - line, 0, 2 * line), Qt::AlignVCenter | Qt::TextDontClip,
                         qt(formatNumber(value, 3)) + (value == 0 ? "" : m_matrix.scale.unit));
    }
}

std::vector<Heatmap::ShownName> Heatmap::shownNames(int MatrixCell::* along, int first, int last) const {
    const bool ofRows = along == &MatrixCell::row;
    const double pitch = ofRows ? m_cell.height() : m_cell.width() * 0.8;
    const std::optional<MatrixCell> pointed = m_lit ? m_lit : m_chosen;
    const std::vector<int> concerned = m_focus ? (ofRows ? m_focus->rows : m_focus->columns) : std::vector<int>();
    std::vector<int> wanted = concerned;
    if (pointed)
        wanted.insert(wanted.begin(), (*pointed).*along);
    const bool all = pitch >= leastNamePixels;
    const int apart = all ? 1 : qCeil(QFontMetrics(nameFont(0)).height() / (ofRows ? m_cell.height() : m_cell.width()));
    const bool sampled = !all && wanted.empty(); // a few then stand for the rest, like ticks
    for (int index = first; (all || sampled) && index <= last; index += sampled ? 2 * apart : 1)
        wanted.push_back(index);
    std::vector<ShownName> names;
    for (const int index : wanted)
        if (index >= first && index <= last &&
            std::ranges::none_of(names, [&](const ShownName& shown) { return std::abs(shown.index - index) < apart; }))
            names.push_back({index, pointed && (*pointed).*along == index,
                             sampled || (m_focus && std::ranges::count(concerned, index) == 0)});
    return names;
}

void Heatmap::paintRowNames(QPainter& painter, int first, int last) const {
    painter.setFont(nameFont(m_cell.height()));
    const QFontMetrics metrics = painter.fontMetrics();
    for (const auto& [row, pointed, muted] : shownNames(&MatrixCell::row, first, last)) {
        QRect box(nameGap, 0, m_body.left() - 2 * nameGap, metrics.height());
        const int middle = cellRect({row, 0}).center().y();
        if (middle < m_body.top() || middle > m_body.bottom())
            continue;
        box.moveTop(std::max(m_cell.height() < leastNamePixels ? 0 : -box.height(), middle - (box.height() - 1) / 2));
        if (!m_matrix.rowNotes.isEmpty() && m_cell.height() >= 2 * box.height()) {
            box.translate(0, -box.height() / 2);
            painter.setPen(theme::mutedText());
            painter.drawText(box.translated(0, box.height()), Qt::AlignRight | Qt::AlignVCenter,
                             m_matrix.rowNotes[row]);
        }
        if (pointed)
            painter.fillRect(box, theme::tint(theme::whatIf(), 0.25));
        painter.setPen(muted && !pointed ? theme::mutedText() : theme::text());
        painter.drawText(box, Qt::AlignRight | Qt::AlignVCenter | Qt::TextDontClip | Qt::TextSingleLine,
                         elidedName(m_matrix.rows[row], metrics, box.width() + 1));
    }
}

void Heatmap::paintColumnNames(QPainter& painter, int first, int last) const {
    QFont fitted = m_columnNames.font;
    // A tag in smaller type says more than a shortened one.
    if (const int space = m_body.top() - 2 * nameGap; m_columnNames.upright && m_columnNames.height > space)
        fitted.setPixelSize(std::max(leastNamePixels, fitted.pixelSize() * space / m_columnNames.height));
    painter.setFont(fitted);
    const QFontMetrics metrics = painter.fontMetrics();
    painter.setClipRect(m_body.left() - metrics.height(), 0, m_body.width() + 2 * metrics.height(), m_body.top());
    for (const auto& [column, pointed, muted] : shownNames(&MatrixCell::column, first, last)) {
        const QRect cell = cellRect({0, column});
        const int width = std::max(cell.width(), metrics.height());
        const QRect above(cell.center().x() - (width - 1) / 2, nameGap, width, m_body.top() - 2 * nameGap + 1);
        if (pointed)
            painter.fillRect(above, theme::tint(theme::whatIf(), 0.25));
        QStringList lines = m_columnNames.texts[column].split('\n');
        for (QString& line : lines)
            line = elidedName(line, metrics, m_columnNames.upright ? above.height() : above.width());
        painter.setPen(muted && !pointed ? theme::mutedText() : theme::text());
        if (m_columnNames.upright)
            drawUpright(painter, above, lines.join('\n'));
        else
            painter.drawText(above, Qt::AlignCenter, lines.join('\n'));
    }
}

void Heatmap::paintFooter(QPainter& painter, int first, int last) const {
    if (m_matrix.footer.empty())
        return;
    const bool all = m_cell.width() >= QFontMetrics(nameFont(0)).horizontalAdvance("-0.000") + 3;
    painter.setFont(nameFont(all ? m_cell.width() / 4 : 0));
    const QFontMetrics metrics = painter.fontMetrics();
    const QRect band(m_body.left(), m_body.bottom() + 3, m_body.width(), metrics.height());
    painter.setPen(theme::text());
    if (all) {
        painter.drawText(QPoint(band.right() + nameGap + 3, band.top() + metrics.ascent()), m_matrix.footerName);
        painter.setClipRect(band);
        for (int column = first; column <= last; ++column) {
            const QRect cell = cellRect({0, column});
            painter.drawText(QRect(cell.left(), band.top(), cell.width(), band.height()), Qt::AlignCenter,
                             numberThatFits(m_matrix.footer[column], m_matrix.decimals, metrics, cell.width() - 3));
        }
        painter.setClipping(false);
    } else if (const auto pointed = m_lit ? m_lit : (m_focus ? std::optional(m_focus->own) : m_chosen)) {
        const QString text = m_matrix.footerName + " = " + qt(formatNumber(m_matrix.footer[pointed->column]));
        const int width = metrics.horizontalAdvance(text);
        const int left = std::min(cellRect(*pointed).center().x() - width / 2, band.right() - width);
        painter.drawText(QPoint(std::max(left, band.left()), band.top() + metrics.ascent()), text);
    }
}

} // namespace shadowpair
