#include "ui/plots/heatmap.h"

#include "core/controller/text.h"
#include "ui/common/layouts.h"
#include "ui/common/table_view.h"
#include "ui/plots/export_plot.h"

#include <QAction>
#include <QKeyEvent>
#include <QScrollBar>
#include <QToolTip>

#include <memory>

namespace shadowpair {
namespace {

constexpr double zoomStep = 1.25;

int widestOf(const QStringList& names, const QFontMetrics& metrics) {
    int widest = 0;
    for (const QString& name : names)
        widest = std::max(widest, metrics.size(0, name).width());
    return widest;
}

/// Breaks a name before the separator nearest to its middle, if it has one.
QString inTwoLines(QString name) {
    for (qsizetype away = 0; away < name.size() / 2; ++away)
        for (const qsizetype at : {name.size() / 2 - away, name.size() / 2 + away})
            if (!name[at].isLetterOrNumber() && !name[at].isSurrogate() && !name[at].isMark())
                return name.insert(at, '\n');
    return name;
}

} // namespace

TextTable HeatmapData::table() const {
    TextTable cells{{""}};
    for (const QString& name : columns)
        cells.front().push_back(name.toStdString());
    for (int row = 0; row < values.rows(); ++row) {
        cells.push_back({rows[row].toStdString()});
        for (int column = 0; column < values.columns(); ++column)
            cells.back().push_back(std::isinf(values(row, column)) ? "∞" : exactNumber(values(row, column)));
    }
    if (!footer.empty()) {
        cells.push_back({footerName.toStdString()});
        std::ranges::transform(footer, std::back_inserter(cells.back()), exactNumber);
    }
    return cells;
}

HeatmapData reordered(HeatmapData data, const std::vector<int>& rows, const std::vector<int>& columns) {
    const auto inOrder = [](auto& list, const std::vector<int>& order) {
        const auto old = list;
        for (int place = 0; place < count(old); ++place)
            list[place] = old[order[place]];
    };
    inOrder(data.rows, rows);
    inOrder(data.rowNotes, rows);
    inOrder(data.columns, columns);
    inOrder(data.footer, columns);
    data.values = data.values.select(rows, columns);
    data.shades = data.shades.select(rows, columns);
    for (std::vector<MatrixCell>* cells : {&data.outlined, &data.marked, &data.dashed})
        for (MatrixCell& cell : *cells)
            cell = {placeIn(rows, cell.row), placeIn(columns, cell.column)};
    return data;
}

void shadeByShare(HeatmapData& data, Matrix values, Shading shading) {
    std::vector<double> largest(std::max(values.rows(), values.columns()));
    for (const bool measured : {false, true})
        for (int column = 0; column < values.columns(); ++column)
            for (int row = 0; row < values.rows(); ++row) {
                double& value = values(row, column);
                double& size = largest[shading == Shading::ByRow ? row : column];
                if (!std::isfinite(value))
                    value = 0;
                else if (!measured)
                    size = std::max(size, std::abs(value));
                else if (value != 0)
                    value /= size;
            }
    data.shades = std::move(values);
    data.scale = {100, "%"};
}

Heatmap::Heatmap(const QString& name, const QString& label) : m_title(label) {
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

Figure Heatmap::figure() {
    constexpr int mostWithNumbers = 20; // columns
    constexpr int longestSide = 4000;
    const int rows = std::max(1, m_matrix.values.rows());
    const int columns = std::max(1, m_matrix.values.columns());
    const int line = fontMetrics().height();
    const int leastWidth = columns <= mostWithNumbers ? line * 7 / 2 : line * 3 / 2;
    const QSize cell(std::min(std::clamp(30 * line / columns, leastWidth, 9 * line), longestSide / columns),
                     std::min(std::clamp(16 * line / rows, line * 5 / 4, 5 * line), longestSide / rows));

    const auto whole = std::make_shared<Heatmap>("exportedHeatmap", m_title);
    whole->setData(m_matrix);
    whole->fitWhole({});
    const QFontMetrics rowNames(whole->nameFont(cell.height()));
    const QMargins names(widestOf(m_matrix.rows + m_matrix.rowNotes, rowNames) + 2 * nameGap + 2,
                         whole->columnNamesAt(cell.width()).height + 2 * nameGap, 0, 3 * line / 2);
    whole->resize(
        QSize(columns * cell.width(), rows * cell.height()).grownBy(names + QMargins(2, 2, colourBarWidth(), 2)));
    whole->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    whole->setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    whole->fitWhole(names);
    return {m_title, accessibleDescription(), whole->size(),
            [whole](QPainter& painter) { widgetFigure(*whole).paint(painter); }};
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

void Heatmap::choose(MatrixCell cell) {
    setChosen(cell);
    emit chosen(cell);
}

bool Heatmap::isDimmed(MatrixCell cell) const {
    return m_focus && cell.row != m_focus->own.row && cell.column != m_focus->own.column &&
           (std::ranges::count(m_focus->rows, cell.row) == 0 || std::ranges::count(m_focus->columns, cell.column) == 0);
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

int Heatmap::colourBarWidth() const {
    return QFontMetrics(nameFont(0)).horizontalAdvance("-100%") + 4 * nameGap + 4;
}

QFont Heatmap::nameFont(double pitch) const {
    QFont fitted = font();
    const int usual = fontInfo().pixelSize();
    // The names of a few large cells grow with their numbers.
    if (m_givenNames && std::max(m_matrix.values.rows(), m_matrix.values.columns()) <= 3 && pitch >= 3 * usual) {
        fitted.setPixelSize(usual * 4 / 3);
        return fitted;
    }
    fitted.setPixelSize(pitch < leastNamePixels ? usual * 6 / 7
                                                : std::clamp(static_cast<int>(pitch * 0.9), leastNamePixels,
                                                             std::max(usual, leastNamePixels)));
    return fitted;
}

std::optional<QFont> Heatmap::numberFont() const {
    QFont fitted = font();
    const int usual = fontInfo().pixelSize();
    // A large cell gets a large number, for the back of the room.
    const int most =
        std::clamp(static_cast<int>(std::min(m_cell.height() / 3.5, m_cell.width() / 7)), usual, 2 * usual);
    for (int pixels = std::min(most, static_cast<int>(m_cell.height() * 0.9)); pixels >= leastNamePixels; --pixels) {
        fitted.setPixelSize(pixels);
        if (QFontMetrics(fitted).horizontalAdvance("-0.000") + 5 <= m_cell.width())
            return fitted;
    }
    return {};
}

QSize Heatmap::largestSize() const {
    const int line = fontMetrics().height();
    return {m_matrix.values.columns() * line * mostLinesInCell.width() + colourBarWidth() + 2,
            m_matrix.values.rows() * line * mostLinesInCell.height() + 4};
}

Heatmap::ColumnNames Heatmap::columnNamesAt(double pitch) const {
    constexpr int leastAcross = 11;
    QStringList broken;
    std::ranges::transform(m_matrix.columns, std::back_inserter(broken), inTwoLines);
    QFont chosen = nameFont(pitch * 0.8);
    for (QFont smaller = chosen; smaller.pixelSize() >= leastAcross; smaller.setPixelSize(smaller.pixelSize() - 1))
        if (widestOf(broken, QFontMetrics(smaller)) + nameGap <= pitch) {
            chosen = smaller;
            break;
        }
    const QFontMetrics metrics(chosen);
    const auto fitAcross = [&](const QStringList& names) { return widestOf(names, metrics) + nameGap <= pitch; };
    const bool upright = !fitAcross(broken);
    const bool twoLines = upright ? pitch >= 2 * metrics.height() : !fitAcross(m_matrix.columns);
    const QStringList& texts = twoLines ? broken : m_matrix.columns;
    return {texts, upright, upright ? widestOf(texts, metrics) : metrics.height() * (twoLines ? 2 : 1), chosen};
}

QMargins Heatmap::nameMargins(QSize size, int abreast) const {
    const int rows = std::max(1, m_matrix.values.rows()) * abreast;
    const int columns = std::max(1, m_matrix.values.columns()) * abreast;
    const int line = fontMetrics().height();
    // The rows' pitch depends on the space above, which depends on the space to the left, so it is guessed here.
    const double rowPitch = m_givenNames ? m_zoom * (size.height() - 4 * line) / rows : line;
    const int widest = widestOf(m_matrix.rows + m_matrix.rowNotes, QFontMetrics(nameFont(rowPitch)));
    const int left = std::min(widest, size.width() / 5) + 2 * nameGap + 2;
    const double pitch = std::clamp(static_cast<double>(size.width() - left - abreast * colourBarWidth()) / columns,
                                    m_givenNames ? 0.0 : line * 0.8, 1.0 * line * mostLinesInCell.width()) *
                         m_zoom;
    return {left, std::min(columnNamesAt(pitch).height, size.height() / (abreast > 1 ? 6 : 4)) + 2 * nameGap, 0,
            std::max(line, QFontMetrics(nameFont(pitch / 4)).height()) + 2};
}

QSize Heatmap::usableSize() const {
    // The scroll bars are always allowed for, so that one of them never makes the other necessary.
    const bool scrolls = !m_givenNames || m_zoom > 1;
    return maximumViewportSize() - QSize(1, 1) * (scrolls ? verticalScrollBar()->sizeHint().width() : 0);
}

void Heatmap::arrange() {
    const int rows = std::max(1, m_matrix.values.rows());
    const int columns = std::max(1, m_matrix.values.columns());
    const int line = fontMetrics().height();
    const QMargins around =
        (m_givenNames ? *m_givenNames : nameMargins(usableSize(), 1)) + QMargins(2, 2, colourBarWidth(), 2);
    const QSize space = usableSize().shrunkBy(around).expandedTo({1, 1});
    const auto pitch = [&](double available, int cells, double most) {
        return std::clamp(available / cells, m_givenNames ? 0 : line * 0.8, most) * m_zoom;
    };
    m_cell = {pitch(space.width(), columns, line * mostLinesInCell.width()),
              pitch(space.height(), rows, line * mostLinesInCell.height())};
    m_columnNames = columnNamesAt(m_cell.width());

    const QSize whole(qRound(columns * m_cell.width()), qRound(rows * m_cell.height()));
    m_body = QRect({around.left(), around.top()}, whole.boundedTo(space));
    horizontalScrollBar()->setRange(0, whole.width() - m_body.width());
    verticalScrollBar()->setRange(0, whole.height() - m_body.height());
    horizontalScrollBar()->setPageStep(m_body.width());
    verticalScrollBar()->setPageStep(m_body.height());
    horizontalScrollBar()->setSingleStep(qCeil(m_cell.width()));
    verticalScrollBar()->setSingleStep(qCeil(m_cell.height()));
    viewport()->update();
}

QRect Heatmap::cellRect(MatrixCell cell) const {
    const auto corner = [&](int row, int column) {
        return m_body.topLeft() + QPoint(qRound(column * m_cell.width()) - horizontalScrollBar()->value(),
                                         qRound(row * m_cell.height()) - verticalScrollBar()->value());
    };
    return {corner(cell.row, cell.column), corner(cell.row + 1, cell.column + 1) - QPoint(1, 1)};
}

std::optional<MatrixCell> Heatmap::cellAt(QPoint point) const {
    if (m_matrix.values.empty() || m_body.isEmpty() || !m_body.contains(point))
        return {};
    const QPointF offset = point - cellRect({}).topLeft() + QPointF(0.5, 0.5);
    return MatrixCell{std::min(static_cast<int>(offset.y() / m_cell.height()), m_matrix.values.rows() - 1),
                      std::min(static_cast<int>(offset.x() / m_cell.width()), m_matrix.values.columns() - 1)};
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
    if (event->type() == QEvent::MouseButtonPress && cell)
        choose(*cell);
    if (event->type() == QEvent::MouseButtonDblClick)
        emit doubleClicked();
    if (const auto* help = dynamic_cast<QHelpEvent*>(event); help != nullptr && event->type() == QEvent::ToolTip) {
        QString tip;
        if (const auto at = cellAt(help->pos())) {
            const double value = m_matrix.values(at->row, at->column);
            tip = plainTip(m_matrix.rows[at->row] + ", " + m_matrix.columns[at->column] + ": " +
                           qt(std::isinf(value) ? "∞" : formatNumber(value, 7)));
        }
        QToolTip::showText(help->globalPos(), tip, this);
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
        choose(!m_chosen ? MatrixCell{}
                         : MatrixCell{std::clamp(m_chosen->row + downward, 0, m_matrix.values.rows() - 1),
                                      std::clamp(m_chosen->column + rightward, 0, m_matrix.values.columns() - 1)});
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
