// Where a heatmap's cells and names go.

#include "ui/plots/heatmap.h"

#include <QScrollBar>

namespace shadowpair {
namespace {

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

int Heatmap::colourBarWidth() const {
    return QFontMetrics(nameFont(0)).horizontalAdvance("-100%") + 4 * nameGap + 4;
}

QFont Heatmap::nameFont(double pitch) const {
    QFont fitted = font();
    const int usual = fontInfo().pixelSize();
    fitted.setPixelSize(pitch < leastNamePixels ? usual * 6 / 7
                                                : std::clamp(static_cast<int>(pitch * 0.9), leastNamePixels,
                                                             std::max(usual, leastNamePixels)));
    return fitted;
}

Heatmap::ColumnNames Heatmap::columnNamesAt(double pitch) const {
    const QFontMetrics metrics(nameFont(pitch * 0.8));
    QStringList broken;
    std::ranges::transform(m_matrix.columns, std::back_inserter(broken), inTwoLines);
    const auto fitAcross = [&](const QStringList& names) { return widestOf(names, metrics) + nameGap <= pitch; };
    const bool upright = !fitAcross(broken);
    const bool twoLines = upright ? pitch >= 2 * metrics.height() : !fitAcross(m_matrix.columns);
    const QStringList& texts = twoLines ? broken : m_matrix.columns;
    return {texts, upright, upright ? widestOf(texts, metrics) : metrics.height() * (twoLines ? 2 : 1)};
}

QMargins Heatmap::nameMargins(QSize size, int abreast) const {
    const int rows = std::max(1, m_matrix.values.rows()) * abreast;
    const int columns = std::max(1, m_matrix.values.columns()) * abreast;
    const int line = fontMetrics().height();
    // The rows' pitch depends on the space above, which depends on the space to the left, so it is guessed here.
    const double rowPitch = m_givenNames ? m_zoom * (size.height() - 4 * line) / rows : line;
    const int widest = widestOf(m_matrix.rows + QStringList{m_matrix.footerName}, QFontMetrics(nameFont(rowPitch)));
    const int left = std::min(widest, size.width() / 5) + 2 * nameGap + 2;
    const double pitch = std::clamp(static_cast<double>(size.width() - left - abreast * colourBarWidth()) / columns,
                                    m_givenNames ? 0.0 : line * 0.8, line * 10.0) *
                         m_zoom;
    return {left, std::min(columnNamesAt(pitch).height, size.height() / (abreast > 1 ? 6 : 4)) + 2 * nameGap, 0,
            line + 2};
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
    m_cell = {pitch(space.width(), columns, line * 10), pitch(space.height(), rows, line * 6)};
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

} // namespace shadowpair
