#include "core/present/review/comparison_words.h"

#include "core/present/common/words.h"

#include <fmt/format.h>

namespace shadowpair {
namespace {

std::string riseOrFall(double change, std::string_view currency) {
    return change == 0 ? "stays the same"
                       : (change < 0 ? "falls by " : "rises by ") + withUnit(std::abs(change), currency);
}

std::string_view costWords(const ObjectiveChange& change) {
    return change.valuation == Valuation::Prices ? "cost, in prices," : "cost";
}

constexpr std::string_view nothingSettles = "without step limits the LP is unbounded";
constexpr const char* costsDifferWords =
    "This changes the LP's costs, so the two objectives can't be compared: it is neither a saving nor a loss.";

} // namespace

std::string objectiveChangeWords(const ObjectiveChange& change, std::string_view currency) {
    if (std::isnan(change.best()))
        return change.costsDiffer ? costsDifferWords : "";
    const std::string words = fmt::format("The {} {}", costWords(change), riseOrFall(change.best(), currency));
    if (change.unbounded)
        return fmt::format("{} in one interval. It never settles: {}.", words, nothingSettles);
    return change.differs() ? fmt::format("{} once settled; in one interval, under step limits, it {}.", words,
                                          riseOrFall(change.stepped, currency))
                            : words + ".";
}

std::string objectiveChangeWords(const PeriodChange& change, Time step, std::string_view currency) {
    const double mean = change.mean.best();
    const auto time = [&](int intervals) { return intervals == 0 ? "none" : durationWords(intervals * step); };
    const std::string giveUps =
        change.relaxedWithout == change.relaxedWith
            ? ""
            : fmt::format(" Time with a give-up: {} → {}.", time(change.relaxedWithout), time(change.relaxedWith));
    if (std::isnan(mean))
        return change.mean.costsDiffer ? costsDifferWords + giveUps : "";
    const Time span = change.compared * step;
    // A currency that names no time gives no sum of money.
    const std::string total =
        moneyUnit(currency).empty() ? moneyWords(std::abs(mean) * static_cast<double>(span) / oneHour, currency) : "";
    std::string words = fmt::format("Over {} the {} {}", durationWords(span), costWords(change.mean),
                                    mean == 0 ? "stays the same" : (mean < 0 ? "falls by " : "rises by "));
    if (const std::string rate = withUnit(std::abs(mean), currency) + " on average"; mean != 0)
        words += total.empty() ? rate : total + ", or " + rate;
    if (change.mean.unbounded)
        words += fmt::format(", one interval at a time. It never settles: {}", nothingSettles);
    if (change.unbounded > 0 && !change.mean.unbounded)
        words += fmt::format(". For {} one interval's figure stands in: {}", durationWords(change.unbounded * step),
                             nothingSettles);
    return words + "." + giveUps;
}

std::vector<std::string> differences(const Snapshot& before, const Snapshot& after, const Controller& controller) {
    if (!before.answered() || !after.answered())
        return {fmt::format("Status: {} → {}", statusWords(before), statusWords(after))};
    const Explanation& was = before.explanation;
    const Explanation& now = after.explanation;
    std::vector<std::string> lines;
    if (const auto a = givenUpNames(was.active.givenUpLimits(), controller),
        b = givenUpNames(now.active.givenUpLimits(), controller);
        a != b)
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
    for (int mv = 0; mv < count(controller.mvs); ++mv)
        if (const double from = was.mvTargets[mv], to = now.mvTargets[mv];
            !std::isnan(from) && !std::isnan(to) && formatNumber(from) != formatNumber(to))
            lines.push_back(fmt::format("{} target: {} → {}", controller.mvs[mv].name, formatNumber(from),
                                        withUnit(to, controller.mvs[mv].unit)));
    return lines;
}

present::Table comparisonTable(const Tally& without, const Tally& with, const Controller& model) {
    using namespace present;
    Table table{{"", "Without", "With the what-if"}};
    table.rows.push_back({"Intervals analysed", countCell(without.analysed), countCell(with.analysed)});
    const auto addShares = [&](const std::string& what, int before, int after) {
        if (without.percent(before) != with.percent(after))
            table.rows.push_back({what, shareCell(without.percent(before)), shareCell(with.percent(after))});
    };
    addShares("Any limit given up", without.relaxed, with.relaxed);
    std::set<Label> seen;
    for (const Tally* counts : {&without, &with})
        for (const Label limit : counts->givenUp())
            if (seen.insert(limit).second)
                addShares(labelText(limit, model) + " given up", without.timesGivenUp(limit), with.timesGivenUp(limit));
    for (int mv = 0; mv < count(model.mvs); ++mv) {
        seen.clear();
        for (const Tally* counts : {&without, &with})
            for (const std::optional<LabelCount>& usual : tableRow(*counts, mv, {}))
                if (usual && seen.insert(usual->label).second)
                    addShares(fmt::format("{}: {}", model.mvs[mv].name, labelText(usual->label, model)),
                              without.countOf(mv, usual->label), with.countOf(mv, usual->label));
        if (const auto before = sharesOf(without, mv, model).onIntent)
            addShares(model.mvs[mv].name + " on design intent", *before,
                      sharesOf(with, mv, model).onIntent.value_or(0));
    }
    return table;
}

} // namespace shadowpair
