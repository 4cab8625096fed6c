#pragma once

#include "core/controller/controller.h"

#include <algorithm>
#include <cmath>

namespace shadowpair::history {

/// Of the numbers that are not NaN, the one with this share of them below it. NaN if there are none.
inline double quantile(std::vector<double> numbers, double share) {
    std::erase_if(numbers, [](double number) { return std::isnan(number); });
    if (numbers.empty())
        return unknown;
    const auto place = numbers.begin() + std::lround(share * (count(numbers) - 1));
    std::ranges::nth_element(numbers, place);
    return *place;
}

/// Returns the quantile of `figureAt(0)` to `figureAt(size - 1)`.
template <typename FigureAt>
double quantileOver(int size, double share, FigureAt figureAt) {
    std::vector<double> figures(size);
    for (int i = 0; i < size; ++i)
        figures[i] = figureAt(i);
    return quantile(std::move(figures), share);
}

/// All of a few items, or `most` that are spread evenly among them.
std::vector<int> someOf(std::span<const int> items, int most);

/// The number with the fewest digits within `near` of this one.
double plainestNear(double number, double near);

} // namespace shadowpair::history
