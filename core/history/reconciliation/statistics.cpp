#include "core/history/reconciliation/statistics.h"

#include "core/history/reconciliation.h"

namespace shadowpair::history {

std::vector<int> someOf(std::span<const int> items, int most) {
    std::vector<int> some = spreadOver({0, count(items)}, most);
    for (int& item : some)
        item = items[item];
    return some;
}

double plainestNear(double number, double near) {
    if (std::isnan(number) || std::abs(number) <= near)
        return std::isnan(number) ? number : 0;
    const int firstPlace = static_cast<int>(std::floor(std::log10(std::abs(number))));
    for (int place = firstPlace; place > firstPlace - 12; --place) {
        const double unit = std::pow(10.0, std::abs(place));
        const double rounded = place < 0 ? std::round(number * unit) / unit : std::round(number / unit) * unit;
        if (std::abs(rounded - number) <= near)
            return rounded;
    }
    return number;
}

} // namespace shadowpair::history
