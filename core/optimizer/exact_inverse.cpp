#include "core/optimizer/exact_inverse.h"

#include "core/optimizer/exact_inverse/inverter.h"

namespace shadowpair {

std::optional<Matrix> exactInverse(const Matrix& matrix) {
    optimizer::SparseRows a(matrix);
    optimizer::Inverter inverter;
    if (!inverter.invert(a))
        return std::nullopt;
    Matrix inverse(a.rows(), a.rows());
    std::vector<double> cells(a.rows());
    for (int row = 0; row < a.rows(); ++row) {
        inverter.copyRow(row, cells);
        for (int column = 0; column < a.rows(); ++column)
            inverse(row, column) = cells[column];
    }
    return inverse;
}

} // namespace shadowpair
