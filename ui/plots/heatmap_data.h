#pragma once

#include "core/controller/matrix.h"
#include "core/io/text/table.h"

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

inline ShadeScale shareScale() {
    return {100, "%"};
}

struct HeatmapData {
    QStringList rows;
    QStringList columns;
    Matrix values;
    Matrix shades;    ///< -1 to 1
    int decimals = 2; ///< shown where they fit
    std::vector<MatrixCell> outlined;
    std::vector<MatrixCell> marked;
    QString footerName;
    std::vector<double> footer;      ///< a number under each column, or none
    std::optional<MatrixCell> split; ///< the first cell of block D, where the matrix is cut into blocks A to D
    ShadeScale scale;
    std::vector<MatrixCell> dashed;
    std::vector<int> blockEnds; ///< where each square block along the diagonal ends

    /// The matrix as text, with its names and every digit.
    TextTable table() const;
};

/// Puts the rows and columns in the given orders.
HeatmapData reordered(HeatmapData data, const std::vector<int>& rows, const std::vector<int>& columns);

enum class Shading : std::uint8_t { ByColumn, ByRow, Whole };

/// Divides each finite value by the largest magnitude in its column, its row or the whole matrix.
Matrix shadesOf(const Matrix& values, Shading shading);

} // namespace shadowpair
