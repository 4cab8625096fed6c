#include "ui/plots/heatmap_data.h"

#include "core/controller/text.h"

#include <algorithm>
#include <cmath>

namespace shadowpair {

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
    inOrder(data.columns, columns);
    inOrder(data.footer, columns);
    data.values = data.values.select(rows, columns);
    data.shades = data.shades.select(rows, columns);
    for (std::vector<MatrixCell>* cells : {&data.outlined, &data.marked, &data.dashed})
        for (MatrixCell& cell : *cells)
            cell = {placeIn(rows, cell.row), placeIn(columns, cell.column)};
    return data;
}

Matrix shadesOf(const Matrix& values, Shading shading) {
    const auto groupOf = [&](int row, int column) {
        return shading == Shading::Whole ? 0 : (shading == Shading::ByRow ? row : column);
    };
    std::vector<double> largest(std::max(values.rows(), values.columns()));
    Matrix shades(values.rows(), values.columns());
    for (const bool measured : {false, true})
        for (int column = 0; column < values.columns(); ++column)
            for (int row = 0; row < values.rows(); ++row) {
                const double value = values(row, column);
                double& size = largest[groupOf(row, column)];
                if (std::isfinite(value) && value != 0) {
                    size = std::max(size, std::abs(value));
                    shades(row, column) = measured ? value / size : 0;
                }
            }
    return shades;
}

} // namespace shadowpair
