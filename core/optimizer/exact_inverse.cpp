#include "core/optimizer/exact_inverse.h"

#include "core/optimizer/exact_inverse/inverter.h"

namespace shadowpair {

using namespace optimizer;

std::optional<Matrix> exactInverse(const Matrix& matrix) {
    return exactInverse(SparseRows(matrix));
}

std::optional<Matrix> exactInverse(SparseRows a) {
    Inverter inverter;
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
