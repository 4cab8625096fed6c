#include "ui/plots/heatmap.h"

#include "core/controller/text.h"
#include "ui/common/layouts.h"
#include "ui/common/qt_text.h"
#include "ui/common/table_view.h"
#include "ui/common/theme.h"
#include "ui/plots/export_plot.h"

#include <QAction>
#include <QKeyEvent>
#include <QPainter>
#include <QScrollBar>
#include <QToolTip>

namespace shadowpair {
namespace {

constexpr int nameGap = 5;
constexpr double zoomStep = 1.25;

int widestOf(const QStringList& names, const QFontMetrics& metrics) {
    int widest = 0;
    for (const QString& name : names)
        widest = std::max(widest, metrics.horizontalAdvance(name));
    return widest;
}

/// With as many digits as fit; nothing if even two don't.
QString numberThatFits(double value, int decimals, const QFontMetrics& metrics, int width) {
    if (std::isinf(value))
        return "∞";
    const int wholeDigits = std::abs(value) < 1 ? 0 : static_cast<int>(std::log10(std::abs(value))) + 1;
    for (int digits = std::clamp(decimals + wholeDigits, 3, 7); digits >= 2; --digits)
        if (QString text = qt(formatNumber(value, digits)); metrics.horizontalAdvance(text) <= width)
            return text;
    return {};
}

/// Reads upward, starting at the bottom of the box or ending at its top.
void drawUpright(QPainter& painter, const QRect& box, Qt::Alignment along, const QString& text) {
    painter.save();
    painter.translate(box.left(), box.bottom());
    painter.rotate(-90);
    painter.drawText(QRect(0, 0, box.height(), box.width()),
                     static_cast<int>(along | Qt::AlignVCenter) | Qt::TextDontClip | Qt::TextSingleLine, text);
    painter.restore();
}

} // namespace

Heatmap::Heatmap(const QString& name, const QString& label) {
    named(this, name, label);
    setMouseTracking(true);
    setFocusPolicy(Qt::StrongFocus);
    connect(addAction("Copy &numbers"), &QAction::triggered, this, [this] { copyToClipboard(m_matrix.table()); });
    offerExport(*this);
}

void Heatmap::setData(HeatmapData matrix) {
    if (matrix.rows != m_matrix.rows || matrix.columns != m_matrix.columns)
        m_lit = m_chosen = std::nullopt;
    m_matrix = std::move(matrix);
    arrange();
}

void Heatmap::setLit(std::optional<MatrixCell> cell) {
    if (std::exchange(m_lit, cell) != cell)
        viewport()->update();
}

void Heatmap::setChosen(std::optional<MatrixCell> cell) {
    if (std::exchange(m_chosen, cell) != cell && cell) {
        const QRect box = cellRect(*cell);
        horizontalScrollBar()->setValue(horizontalScrollBar()->value() + std::min(0, box.left() - m_body.left()) +
                                        std::max(0, box.right() - m_body.right()));
        verticalScrollBar()->setValue(verticalScrollBar()->value() + std::min(0, box.top() - m_body.top()) +
                                      std::max(0, box.bottom() - m_body.bottom()));
    }
    viewport()->update();
}

void Heatmap::setZoom(double zoom) {
    zoom = std::clamp(zoom, 0.2, 8.0);
    if (std::exchange(m_zoom, zoom) == zoom)
        return;
    arrange();
    emit zoomed(zoom);
}

void Heatmap::arrange() {
    const int rows = std::max(1, m_matrix.values.rows());
    const int columns = std::max(1, m_matrix.values.columns());
    const int line = fontMetrics().height();
    // Less the scroll bars, so that one of them never makes the other necessary.
    const QSize room = maximumViewportSize() - QSize(1, 1) * verticalScrollBar()->sizeHint().width();
    m_nameFont = font();
    if ((rows + 4) * line > room.height() / m_zoom || (columns + 4) * line > room.width() / m_zoom)
        m_nameFont.setPointSizeF(font().pointSizeF() * 0.84);
    const QFontMetrics names(m_nameFont);
    const int leastPitch = names.ascent() + 1;

    const int left =
        std::min(widestOf(m_matrix.rows + QStringList{m_matrix.footerName}, names), room.width() * 2 / 5) + 2 * nameGap;
    const auto pitch = [&](int available, int cells, int most) {
        return std::max(2, qRound(std::clamp(available / cells, leastPitch, most) * m_zoom));
    };
    m_cell.setWidth(pitch(room.width() - left - nameGap, columns, line * 10));
    const int widestColumn = widestOf(m_matrix.columns, names);
    m_namesUpright = widestColumn + nameGap > m_cell.width();
    m_footerUpright = names.horizontalAdvance("-0.000") > m_cell.width();
    const int top = (m_namesUpright ? std::min(widestColumn, room.height() * 2 / 5) : line) + 2 * nameGap;
    const int bottom =
        m_matrix.footer.empty() ? 2 : (m_footerUpright ? names.horizontalAdvance("-0.000") : line) + 2 * nameGap;
    m_cell.setHeight(pitch(room.height() - top - bottom, rows, line * 6));

    const QSize whole(columns * m_cell.width(), rows * m_cell.height());
    m_body = QRect({left, top}, whole.boundedTo(viewport()->size() - QSize(left, top + bottom)));
    horizontalScrollBar()->setRange(0, whole.width() - m_body.width());
    verticalScrollBar()->setRange(0, whole.height() - m_body.height());
    horizontalScrollBar()->setPageStep(m_body.width());
    verticalScrollBar()->setPageStep(m_body.height());
    horizontalScrollBar()->setSingleStep(m_cell.width());
    verticalScrollBar()->setSingleStep(m_cell.height());
    viewport()->update();
}

QRect Heatmap::cellRect(MatrixCell cell) const {
    return {m_body.topLeft() + QPoint(cell.column * m_cell.width() - horizontalScrollBar()->value(),
                                      cell.row * m_cell.height() - verticalScrollBar()->value()),
            m_cell};
}

std::optional<MatrixCell> Heatmap::cellAt(QPoint point) const {
    if (m_matrix.values.empty() || m_body.isEmpty() || !m_body.contains(point))
        return {};
    const QPoint offset = point - cellRect({}).topLeft();
    return MatrixCell{offset.y() / m_cell.height(), offset.x() / m_cell.width()};
}

bool Heatmap::event(QEvent* event) {
    if (const auto* key = dynamic_cast<QKeyEvent*>(event);
        key != nullptr && event->type() == QEvent::ShortcutOverride && (key->modifiers() & ~Qt::KeypadModifier) == 0 &&
        (key->key() == Qt::Key_Left || key->key() == Qt::Key_Right)) {
        event->accept();
        return true;
    }
    return QAbstractScrollArea::event(event);
}

bool Heatmap::viewportEvent(QEvent* event) {
    const auto* mouse = dynamic_cast<QMouseEvent*>(event);
    const auto cell = mouse != nullptr ? cellAt(mouse->pos()) : std::nullopt;
    if (event->type() == QEvent::Resize)
        arrange();
    if (event->type() == QEvent::MouseMove || event->type() == QEvent::Leave) {
        setLit(cell);
        emit hovered(cell);
    }
    if (event->type() == QEvent::MouseButtonPress && cell) {
        setChosen(cell);
        emit chosen(*cell);
    }
    if (event->type() == QEvent::MouseButtonDblClick)
        emit doubleClicked();
    if (const auto* help = dynamic_cast<QHelpEvent*>(event); help != nullptr && event->type() == QEvent::ToolTip) {
        const auto at = cellAt(help->pos());
        QToolTip::showText(
            help->globalPos(),
            !at ? QString()
                : plainTip(QString("%1, %2: %3")
                               .arg(m_matrix.rows[at->row], m_matrix.columns[at->column],
                                    numberThatFits(m_matrix.values(at->row, at->column), 6, fontMetrics(), width()))),
            this);
        return true;
    }
    return QAbstractScrollArea::viewportEvent(event);
}

void Heatmap::keyPressEvent(QKeyEvent* event) {
    const int key = event->key();
    const int downward = (key == Qt::Key_Down ? 1 : 0) - (key == Qt::Key_Up ? 1 : 0);
    const int rightward = (key == Qt::Key_Right ? 1 : 0) - (key == Qt::Key_Left ? 1 : 0);
    if (event->matches(QKeySequence::Copy)) {
        copyToClipboard(m_matrix.table());
    } else if (key == Qt::Key_Plus || key == Qt::Key_Equal || key == Qt::Key_Minus) {
        setZoom(m_zoom * (key == Qt::Key_Minus ? 1 / zoomStep : zoomStep));
    } else if ((downward != 0 || rightward != 0) && !m_matrix.values.empty()) {
        const MatrixCell next =
            !m_chosen ? MatrixCell{}
                      : MatrixCell{std::clamp(m_chosen->row + downward, 0, m_matrix.values.rows() - 1),
                                   std::clamp(m_chosen->column + rightward, 0, m_matrix.values.columns() - 1)};
        setChosen(next);
        emit chosen(next);
    } else {
        QAbstractScrollArea::keyPressEvent(event);
    }
}

void Heatmap::wheelEvent(QWheelEvent* event) {
    if (event->modifiers().testFlag(Qt::ControlModifier))
        setZoom(m_zoom * std::pow(zoomStep, event->angleDelta().y() / 120.0));
    else
        QAbstractScrollArea::wheelEvent(event);
}

void Heatmap::paintEvent(QPaintEvent*) {
    QPainter painter(viewport());
    painter.fillRect(viewport()->rect(), theme::paper());
    const auto first = cellAt(m_body.topLeft());
    const auto last = cellAt(m_body.bottomRight());
    if (!first || !last)
        return;
    painter.setFont(m_nameFont);
    painter.setClipRect(m_body);
    for (int row = first->row; row <= last->row; ++row)
        for (int column = first->column; column <= last->column; ++column)
            paintCell(painter, {row, column});
    paintOverlays(painter);
    paintRowNames(painter, first->row, last->row);
    paintColumnNames(painter, first->column, last->column);
}

void Heatmap::paintCell(QPainter& painter, MatrixCell cell) const {
    const int gap = std::min(m_cell.width(), m_cell.height()) > 6 ? 1 : 0;
    const QRect box = cellRect(cell).adjusted(0, 0, -gap, -gap);
    const double value = m_matrix.values(cell.row, cell.column);
    const QFontMetrics metrics = painter.fontMetrics();
    const bool roomy = box.height() >= metrics.ascent() && box.width() >= metrics.horizontalAdvance("-0.000") + 6;
    const bool plain = value == 0 || !std::isfinite(value);
    const QColor colour = plain ? theme::tint(theme::text(), value == 0 ? 0.025 : 0.09)
                                : theme::diverging(m_matrix.shades(cell.row, cell.column));
    painter.fillRect(box, colour);
    if (std::isinf(value)) {
        painter.setPen(theme::tint(theme::text(), roomy ? 0.18 : 0.35));
        painter.drawLine(box.bottomLeft(), box.topRight());
    }
    if (roomy) {
        painter.setPen(plain ? theme::mutedText() : theme::textOn(colour));
        painter.drawText(box, Qt::AlignCenter, numberThatFits(value, m_matrix.decimals, metrics, box.width() - 6));
    } else if (value == 0 && gap > 0) {
        painter.fillRect(QRect(box.center(), QSize(2, 2)), theme::tint(theme::text(), 0.25));
    }
}

void Heatmap::paintOverlays(QPainter& painter) const {
    const int corner = std::clamp(std::min(m_cell.width(), m_cell.height()) / 2, 2, 11);
    painter.setPen(Qt::NoPen);
    for (const MatrixCell cell : m_matrix.marked) {
        const QPoint at = cellRect(cell).topLeft() + QPoint(2, 2);
        painter.setBrush(theme::textOn(theme::diverging(m_matrix.shades(cell.row, cell.column))));
        painter.drawPolygon(QPolygon{at, at + QPoint(corner, 0), at + QPoint(0, corner)});
    }
    painter.setBrush(Qt::NoBrush);
    painter.setPen(QPen(theme::text(), m_cell.height() > 8 ? 2 : 1, Qt::SolidLine, Qt::SquareCap, Qt::MiterJoin));
    for (const MatrixCell cell : m_matrix.outlined)
        painter.drawRect(cellRect(cell).adjusted(1, 1, -2, -2));
    if (m_matrix.split) {
        const QPoint cross = cellRect(*m_matrix.split).topLeft();
        painter.drawLine(cross.x(), m_body.top(), cross.x(), m_body.bottom());
        painter.drawLine(m_body.left(), cross.y(), m_body.right(), cross.y());
    }
    for (const auto& [cell, style] : {std::pair(m_lit, Qt::DotLine), std::pair(m_chosen, Qt::SolidLine)})
        if (cell) {
            painter.setPen(QPen(theme::whatIf(), 3, style, Qt::SquareCap, Qt::MiterJoin));
            painter.drawRect(cellRect(*cell).adjusted(0, 0, -1, -1));
        }
}

void Heatmap::paintRowNames(QPainter& painter, int first, int last) const {
    const QFontMetrics metrics(m_nameFont);
    const auto pointed = m_lit ? m_lit : m_chosen;
    painter.setClipRect(0, m_body.top() - nameGap, m_body.left(), m_body.height() + 2 * nameGap);
    for (int row = first; row <= last; ++row) {
        const bool isPointed = pointed && pointed->row == row;
        if (m_cell.height() < metrics.ascent() && !isPointed)
            continue;
        const QRect box(nameGap, cellRect({row, 0}).top(), m_body.left() - 2 * nameGap, m_cell.height());
        if (isPointed)
            painter.fillRect(box, theme::tint(theme::whatIf(), 0.25));
        painter.setPen(theme::text());
        painter.drawText(box, Qt::AlignRight | Qt::AlignVCenter | Qt::TextDontClip | Qt::TextSingleLine,
                         metrics.elidedText(m_matrix.rows[row], Qt::ElideMiddle, box.width() + 1));
    }
    painter.setClipping(false);
    painter.setPen(theme::text());
    painter.drawText(QRect(nameGap, m_body.bottom() + nameGap, m_body.left() - 2 * nameGap, metrics.height()),
                     Qt::AlignRight, m_matrix.footerName);
}

void Heatmap::paintColumnNames(QPainter& painter, int first, int last) const {
    const QFontMetrics metrics(m_nameFont);
    const auto pointed = m_lit ? m_lit : m_chosen;
    painter.setClipRect(m_body.left() - 2, 0, m_body.width() + 4, viewport()->height());
    for (int column = first; column <= last; ++column) {
        const bool isPointed = pointed && pointed->column == column;
        if (m_cell.width() < metrics.ascent() && !isPointed)
            continue;
        const QRect above(cellRect({0, column}).left(), nameGap, m_cell.width(), m_body.top() - 2 * nameGap + 1);
        if (isPointed)
            painter.fillRect(above, theme::tint(theme::whatIf(), 0.25));
        if (m_namesUpright)
            drawUpright(painter, above, Qt::AlignLeft,
                        metrics.elidedText(m_matrix.columns[column], Qt::ElideMiddle, above.height()));
        else
            painter.drawText(above, Qt::AlignCenter | Qt::TextSingleLine, m_matrix.columns[column]);
        if (m_matrix.footer.empty())
            continue;
        const QRect below(above.left(), m_body.bottom() + nameGap, above.width(),
                          m_footerUpright ? metrics.horizontalAdvance("-0.000") + nameGap : metrics.height());
        const QString number = numberThatFits(m_matrix.footer[column], m_matrix.decimals, metrics,
                                              m_footerUpright ? below.height() : below.width() - 3);
        if (m_footerUpright)
            drawUpright(painter, below, Qt::AlignRight, number);
        else
            painter.drawText(below, Qt::AlignCenter, number);
    }
}

} // namespace shadowpair
