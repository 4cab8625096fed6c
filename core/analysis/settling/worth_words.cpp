#include "core/analysis/settling.h"
#include "core/present/words.h"

#include <fmt/format.h>

namespace shadowpair {
namespace {

std::string riseOrFall(double change, std::string_view currency) {
    return change == 0 ? "stays the same"
                       : (change < 0 ? "falls by " : "rises by ") + withUnit(std::abs(change), currency);
}

constexpr std::string_view nothingSettles = "without step limits the LP is unbounded";

} // namespace

std::string objectiveChangeWords(const ObjectiveChange& worth, std::string_view currency) {
    if (std::isnan(worth.best()))
        return {};
    const std::string words = "The cost " + riseOrFall(worth.best(), currency);
    if (worth.unbounded)
        return fmt::format("{} in one interval. It never settles: {}.", words, nothingSettles);
    return worth.differs() ? fmt::format("{} once settled; in one interval, under step limits, it {}.", words,
                                         riseOrFall(worth.stepped, currency))
                           : words + ".";
}

std::string objectiveChangeWords(const PeriodChange& worth, Time step, std::string_view currency) {
    const double mean = worth.mean.best();
    if (std::isnan(mean))
        return {};
    const Time span = worth.compared * step;
    // A currency that names no time gives no sum of money.
    const std::string total =
        moneyUnit(currency).empty() ? moneyWords(std::abs(mean) * static_cast<double>(span) / oneHour, currency) : "";
    std::string words = fmt::format("Over {} the cost {}", durationWords(span),
                                    mean == 0 ? "stays the same" : (mean < 0 ? "falls by " : "rises by "));
    if (const std::string rate = withUnit(std::abs(mean), currency) + " on average"; mean != 0)
        words += total.empty() ? rate : total + ", or " + rate;
    if (worth.mean.unbounded)
        words += fmt::format(", one interval at a time. It never settles: {}", nothingSettles);
    else if (worth.mean.differs())
        words += fmt::format(", once settled; in one interval, under step limits, it {} on average",
                             riseOrFall(worth.mean.stepped, currency));
    if (worth.unbounded > 0 && !worth.mean.unbounded)
        words += fmt::format(". For {} one interval's figure stands in: {}", durationWords(worth.unbounded * step),
                             nothingSettles);
    const auto time = [&](int intervals) { return intervals == 0 ? "none" : durationWords(intervals * step); };
    if (worth.relaxedWithout != worth.relaxedWith)
        words += fmt::format(". Time with a give-up: {} → {}", time(worth.relaxedWithout), time(worth.relaxedWith));
    return words + ".";
}

} // namespace shadowpair
