#include "ui/plots/heatmap.h"

#include "core/controller/text.h"
#include "ui/common/layouts.h"
#include "ui/common/qt_text.h"
#include "ui/common/table_view.h"

#include "ui/plots/export_plot.h"

#include <QAction>
#include <QKeyEvent>

#include <QScrollBar>
#include <QToolTip>

namespace shadowpair {
namespace {

constexpr double zoomStep = 1.25;

int widestOf(const QStringList& names, const QFontMetrics& metrics) {
    int widest = 0;
    for (const QString& name : names)
        widest = std::max(widest, metrics.size(0, name).width());
    return widest;
}

/// Broken before the separator nearest to its middle, if it has one.
QString inTwoLines(QString name) {
    for (qsizetype away = 0; away < name.size() / 2; ++away)
        for (const qsizetype at : {name.size() / 2 - away, name.size() / 2 + away})
            if (!name[at].isLetterOrNumber() && !name[at].isSurrogate() && !name[at].isMark())
                return name.insert(at, '\n');
    return name;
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
    m_footerUpright = names.horizontalAdvance("-0.000") > m_cell.width();
    const int top = arrangeColumnNames(room.height() * 2 / 5) + 2 * nameGap;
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

int Heatmap::arrangeColumnNames(int mostHeight) {
    const QFontMetrics metrics(m_nameFont);
    QStringList broken;
    std::ranges::transform(m_matrix.columns, std::back_inserter(broken), inTwoLines);
    const auto fitAcross = [&](const QStringList& names) {
        return widestOf(names, metrics) + nameGap <= m_cell.width();
    };
    m_namesUpright = !fitAcross(broken);
    const bool twoLines = m_namesUpright ? m_cell.width() >= 2 * metrics.height() : !fitAcross(m_matrix.columns);
    m_columnNames = twoLines ? broken : m_matrix.columns;
    return m_namesUpright ? std::min(widestOf(m_columnNames, metrics), mostHeight)
                          : metrics.height() * (twoLines ? 2 : 1);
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
        QToolTip::showText(help->globalPos(),
                           !at ? QString()
                               : plainTip(QString("%1, %2: %3")
                                              .arg(m_matrix.rows[at->row], m_matrix.columns[at->column],
                                                   std::isinf(m_matrix.values(at->row, at->column))
                                                       ? "∞"
                                                       : qt(formatNumber(m_matrix.values(at->row, at->column), 7)))),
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

} // namespace shadowpair
