#include "core/present/common/table.h"

#include "core/controller/text.h"

#include <algorithm>
#include <cmath>

namespace shadowpair {

Mark markOf(Intent intent) {
    if (intent == Intent::None)
        return Mark::Neutral;
    return intent == Intent::Ideal ? Mark::Ideal : Mark::NotIdeal;
}

} // namespace shadowpair

namespace shadowpair::present {

Cell numberCell(double number, int digits) {
    if (std::isnan(number))
        return {};
    Cell cell = std::isinf(number) ? (number > 0 ? "∞" : "-∞") : formatNumber(number, digits);
    (std::isinf(number) ? cell.order : cell.number) = number;
    return cell;
}

Cell countCell(std::int64_t number) {
    Cell cell = counted(number, "");
    cell.number = static_cast<double>(number);
    return cell;
}

Cell shareCell(double percent, std::string text) {
    Cell cell = std::move(text);
    cell.percent = percent;
    return cell;
}

Cell withTip(Cell cell, std::string tip) {
    cell.tip = std::move(tip);
    return cell;
}

bool Table::figures(std::size_t column) const {
    const auto hasFigure = [&](const Row& row) { return column < row.size() && row[column].isFigure(); };
    return column > 0 && (matrix || std::ranges::any_of(rows, hasFigure));
}

} // namespace shadowpair::present
