#include "core/present/differences.h"

#include "core/present/words.h"

#include <fmt/format.h>

namespace shadowpair {

namespace {

std::vector<std::string> givenUpNames(const Snapshot& snapshot) {
    std::vector<std::string> names;
    for (const GiveUp& lost : snapshot.explanation.givenUp)
        names.push_back(labelText(lost.label(), snapshot.controller));
    return names;
}

} // namespace

std::vector<std::string> differences(const Snapshot& before, const Snapshot& after) {
    if (!before.answered() || !after.answered())
        return {fmt::format("Status: {} → {}", statusWords(before), statusWords(after))};
    const Controller& controller = after.controller;
    const Explanation& was = before.explanation;
    const Explanation& now = after.explanation;
    std::vector<std::string> lines;
    if (const auto a = givenUpNames(before), b = givenUpNames(after); a != b)
        lines.push_back(
            fmt::format("Given up: {} → {}", a.empty() ? "nothing" : listed(a), b.empty() ? "nothing" : listed(b)));
    for (int mv = 0; mv < count(controller.mvs); ++mv)
        if (was.pairing.labels[mv] != now.pairing.labels[mv])
            lines.push_back(fmt::format("{}: {} → {}", controller.mvs[mv].name,
                                        labelText(was.pairing.labels[mv], controller),
                                        labelText(now.pairing.labels[mv], controller)));
    if (was.pairing.labels != now.pairing.labels && was.active.mvs == now.active.mvs &&
        was.active.cvs == now.active.cvs) {
        std::vector<std::string> turned;
        for (const int mv : now.pairing.mvs)
            if (was.pairing.costs[mv] * now.pairing.costs[mv] < 0)
                turned.push_back(controller.mvs[mv].name);
        lines.push_back("The same limits are active, and only the pairing has flipped: " +
                        (turned.empty()
                             ? "the MVs' parts of the shadow prices have shifted."
                             : fmt::format("the cost of {} changed its sign, and so did its part of each shadow price.",
                                           listed(turned))));
    }
    const auto addFigure = [&](const std::string& what, double from, double to, const std::string& unit) {
        if (!std::isnan(from) && !std::isnan(to) && formatNumber(from) != formatNumber(to))
            lines.push_back(fmt::format("{}: {} → {}", what, formatNumber(from), withUnit(to, unit)));
    };
    addFigure("Cost of the moves", was.objective, now.objective, controller.currency);
    for (int mv = 0; mv < count(controller.mvs); ++mv)
        addFigure(controller.mvs[mv].name + " target", was.mvTargets[mv], now.mvTargets[mv], controller.mvs[mv].unit);
    return lines;
}

} // namespace shadowpair
