#pragma once

#include "ui/pages/matrix_views.h"

#include <array>

namespace shadowpair::pages {

/// The four main matrices, two by two with one set of names and cells of one size; or any one step alone.
class MatrixGrid : public QWidget {
public:
    MatrixGrid();

    Heatmap& heatmap(MatrixKind kind) const { return *m_heatmaps[static_cast<std::size_t>(kind)]; }
    const std::vector<MatrixKind>& shown() const { return m_shown; }
    /// Shows one matrix alone, or the four main ones if `kind` is empty.
    void showOnly(std::optional<MatrixKind> kind);
    /// Lays the heatmaps out again, as is needed after their data has changed.
    void arrange();

protected:
    void resizeEvent(QResizeEvent*) override { arrange(); }
    void paintEvent(QPaintEvent* event) override;

private:
    Figure figureOfAll() const;
    void link(Heatmap* from, Heatmap* to);
    void arrangeOne();
    void arrangeFour();

    QList<QAction*> m_exportsOfAll;
    std::array<Heatmap*, matrixKindCount> m_heatmaps{};
    std::array<QWidget*, matrixKindCount> m_titles{};
    std::vector<MatrixKind> m_shown;
};

} // namespace shadowpair::pages
