#include "core/controller/matrix.h"

#include <algorithm>
#include <numeric>

namespace shadowpair {

Matrix Matrix::select(std::span<const int> rows, std::span<const int> columns) const {
    Matrix part(count(rows), count(columns));
    for (int column = 0; column < part.columns(); ++column) {
        if (columns[column] < 0)
            continue;
        for (int row = 0; row < part.rows(); ++row)
            part(row, column) = rows[row] < 0 ? 0 : (*this)(rows[row], columns[column]);
    }
    return part;
}

int placeIn(std::span<const int> list, int value) {
    return static_cast<int>(std::ranges::find(list, value) - list.begin());
}

std::vector<int> firstIndices(int count) {
    std::vector<int> indices(count);
    std::iota(indices.begin(), indices.end(), 0);
    return indices;
}

} // namespace shadowpair
