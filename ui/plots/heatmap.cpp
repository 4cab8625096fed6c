#include "ui/plots/heatmap.h"

#include "core/controller/text.h"
#include "ui/common/layouts.h"
#include "ui/common/table_view.h"
#include "ui/plots/export/export_plot.h"

#include <QAction>
#include <QKeyEvent>
#include <QScrollBar>
#include <QToolTip>

namespace shadowpair {
namespace {

constexpr double zoomStep = 1.25;

} // namespace

Heatmap::Heatmap(const QString& name, const QString& label) {
    named(this, name, label);
    setMouseTracking(true);
    setFrameShape(NoFrame);
    setFocusPolicy(Qt::StrongFocus);
    connect(addAction("Copy &numbers"), &QAction::triggered, this, [this] { copyToClipboard(m_matrix.table()); });
    offerExport(*this);
}

void Heatmap::setData(HeatmapData matrix) {
    if (matrix.rows != m_matrix.rows || matrix.columns != m_matrix.columns)
        m_lit = m_chosen = std::nullopt;
    m_focus.reset();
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

bool HeatmapFocus::covers(MatrixCell cell) const {
    return cell.row == own.row || cell.column == own.column ||
           (std::ranges::count(rows, cell.row) > 0 && std::ranges::count(columns, cell.column) > 0);
}

void Heatmap::concentrateOn(std::optional<HeatmapFocus> focus) {
    m_focus = std::move(focus);
    viewport()->update();
}

void Heatmap::fitWhole(QMargins names) {
    m_givenNames = names;
    arrange();
}

void Heatmap::setZoom(double zoom) {
    zoom = std::clamp(zoom, m_givenNames ? 1 : 0.2, 12.0);
    if (std::exchange(m_zoom, zoom) == zoom)
        return;
    arrange();
    emit zoomed(zoom);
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
