#pragma once

#include "ui/plots/heatmap_data.h"

#include <QAbstractScrollArea>

namespace shadowpair {

/// A matrix in colour, whose names stay in sight while it scrolls. A zero is blank with a dot, and ∞ is hatched.
/// Ctrl with the wheel, or + and -, zoom; the arrows move from cell to cell.
class Heatmap : public QAbstractScrollArea {
    Q_OBJECT

public:
    Heatmap(const QString& name, const QString& label);

    void setData(HeatmapData matrix);
    const HeatmapData& matrix() const { return m_matrix; }
    void setLit(std::optional<MatrixCell> cell);
    std::optional<MatrixCell> lit() const { return m_lit; }
    /// Scrolls to it.
    void setChosen(std::optional<MatrixCell> cell);
    /// 1 fits the matrix as far as its names stay readable.
    void setZoom(double zoom);
    double zoom() const { return m_zoom; }
    /// In the viewport.
    QRect cellRect(MatrixCell cell) const;

signals:
    void hovered(std::optional<shadowpair::MatrixCell> cell);
    void chosen(shadowpair::MatrixCell cell);
    void zoomed(double zoom);
    void doubleClicked();

protected:
    bool event(QEvent* event) override;
    bool viewportEvent(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;

private:
    static constexpr int nameGap = 5;

    void arrange();
    /// Across if they fit, in two lines if that helps, else upright. Returns the height that they take.
    int arrangeColumnNames(int mostHeight);
    std::optional<MatrixCell> cellAt(QPoint point) const;
    void paintCell(QPainter& painter, MatrixCell cell) const;
    void paintOverlays(QPainter& painter) const;
    void paintRowNames(QPainter& painter, int first, int last) const;
    void paintColumnNames(QPainter& painter, int first, int last) const;

    HeatmapData m_matrix;
    std::optional<MatrixCell> m_lit;
    std::optional<MatrixCell> m_chosen;
    double m_zoom = 1;
    QSize m_cell{1, 1};
    QRect m_body; ///< the part of the viewport that holds cells
    QFont m_nameFont;
    QStringList m_columnNames;   ///< as drawn
    bool m_namesUpright = false; ///< column names are turned, for lack of width
    bool m_footerUpright = false;
};

} // namespace shadowpair
