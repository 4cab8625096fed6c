#pragma once

#include "core/controller/matrix.h"
#include "core/io/text/table.h"
#include "ui/plots/figure.h"

#include <QAbstractScrollArea>
#include <QStringList>

namespace shadowpair {

struct MatrixCell {
    int row = 0;
    int column = 0;

    bool operator==(const MatrixCell&) const = default;
};

/// What the colour bar says of the shade 1.
struct ShadeScale {
    double full = 1;
    QString unit;
};

struct HeatmapData {
    QStringList rows;
    QStringList columns;
    Matrix values;
    Matrix shades;    ///< the colour of each cell, from -1 to 1
    int decimals = 2; ///< shown where they fit
    std::vector<MatrixCell> outlined;
    std::vector<MatrixCell> marked;
    QString footerName;
    std::vector<double> footer;      ///< a number under each column, or none
    std::optional<MatrixCell> split; ///< the first cell of block D, where the matrix is cut into blocks A to D
    ShadeScale scale;
    std::vector<MatrixCell> dashed;
    std::vector<int> blockEnds; ///< where each square block along the diagonal ends
    QStringList rowNotes;       ///< lesser words under each row's name, shown where the rows are tall enough
    bool hasColourBar = true;

    /// The matrix as text, with its names and every digit.
    TextTable table() const;
};

/// Puts the rows and columns in the given orders.
HeatmapData reordered(HeatmapData data, const std::vector<int>& rows, const std::vector<int>& columns);

enum class Shading : std::uint8_t { ByColumn, ByRow };

/// Colours the cells by these values, each as a share of the largest finite magnitude in its column or row.
void shadeByShare(HeatmapData& data, Matrix values, Shading shading);

/// The cells that concern a selection: all of its own row and column, and where its rivals' rows and columns cross.
struct HeatmapFocus {
    MatrixCell own;
    std::vector<int> rows; ///< its own row comes first
    std::vector<int> columns;

    bool operator==(const HeatmapFocus&) const = default;
};

/// A matrix in colour with its colour bar, whose names stay in sight while it scrolls. A zero is blank, and ∞ is grey.
/// Ctrl with the wheel, or + and -, zoom; the arrows move from cell to cell.
class Heatmap : public QAbstractScrollArea, public Exportable {
    Q_OBJECT

public:
    Heatmap(const QString& name, const QString& label);

    void setData(HeatmapData matrix);
    const HeatmapData& matrix() const { return m_matrix; }
    void setLit(std::optional<MatrixCell> cell);
    std::optional<MatrixCell> lit() const { return m_lit; }
    /// Marks a cell as chosen, and scrolls to it.
    void setChosen(std::optional<MatrixCell> cell);
    /// Dims every cell that doesn't concern the focus.
    void concentrateOn(std::optional<HeatmapFocus> focus);
    const std::optional<HeatmapFocus>& concentration() const { return m_focus; }
    /// The margins that the names and the footer need, if `size` is shared by `abreast` such matrices each way.
    QMargins nameMargins(QSize size, int abreast) const;
    /// Fits the whole matrix however small its cells, with these margins. A side without a margin has no names.
    void fitWhole(QMargins names);
    /// At a zoom of 1 the matrix fits as far as its names stay readable, or wholly after `fitWhole`.
    void setZoom(double zoom);
    double zoom() const { return m_zoom; }
    /// The size, without its names, beyond which the matrix stops growing.
    QSize largestSize() const;
    /// Returns whether the cells are large enough to have their numbers written in them.
    bool showsNumbers() const { return numberFont().has_value(); }
    /// Where a cell lies in the viewport.
    QRect cellRect(MatrixCell cell) const;
    /// Sets the title of its figure, in place of its accessible name.
    void setTitle(const QString& title) { m_title = title; }
    /// Returns the whole matrix with all its names, whatever the zoom and the selection.
    Figure figure() override;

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
    static constexpr int leastNamePixels = 9;
    static constexpr QSize mostLinesInCell{15, 9};

    void arrange();
    void choose(MatrixCell cell);
    bool isDimmed(MatrixCell cell) const;
    QSize usableSize() const;
    int colourBarWidth() const;
    /// The largest font that lines at this pitch allow. At a pitch too fine to read, few names show, in a usual size.
    QFont nameFont(double pitch) const;
    /// The largest font in which a cell holds a number of three digits, or nothing if that is too small to read.
    std::optional<QFont> numberFont() const;
    /// Column names run across if they fit, in two lines or smaller type if that helps, and otherwise upright.
    struct ColumnNames {
        QStringList texts;
        bool upright = false;
        int height = 0;
        QFont font;
    };
    ColumnNames columnNamesAt(double pitch) const;
    std::optional<MatrixCell> cellAt(QPoint point) const;
    /// An image with one pixel for each cell.
    QImage cellColours() const;
    void paintCell(QPainter& painter, MatrixCell cell, const QColor& colour, bool withNumber) const;
    void paintOverlays(QPainter& painter) const;
    void paintColourBar(QPainter& painter) const;
    struct ShownName {
        int index = 0;
        bool pointed = false;
        bool muted = false;
    };
    /// Returns every name from `first` to `last` if they fit, and otherwise those of the hovered cell and the focus.
    std::vector<ShownName> shownNames(int MatrixCell::* along, int first, int last) const;
    void paintRowNames(QPainter& painter, int first, int last) const;
    void paintColumnNames(QPainter& painter, int first, int last) const;
    void paintFooter(QPainter& painter, int first, int last) const;

    QString m_title;
    HeatmapData m_matrix;
    std::optional<MatrixCell> m_lit;
    std::optional<MatrixCell> m_chosen;
    std::optional<HeatmapFocus> m_focus;
    std::optional<QMargins> m_givenNames;
    double m_zoom = 1;
    QSizeF m_cell{1, 1};
    QRect m_body; ///< the part of the viewport that shows cells
    ColumnNames m_columnNames;
};

} // namespace shadowpair
