#include "core/present/explore/intent_words.h"

#include "core/present/common/words.h"

#include <fmt/format.h>

namespace shadowpair {
namespace {

std::string mvNamesListed(std::span<const int> mvs, const Controller& controller, std::size_t most = 6) {
    std::vector<std::string> names;
    for (const int mv : mvs)
        names.push_back(controller.mvs[mv].name);
    return listed(names, most);
}

std::string intentObstacleWords(const IntentObstacle& obstacle, const IntentCheck& check,
                                const Controller& controller) {
    using enum IntentObstacle::Reason;
    const std::string mvs = mvNamesListed(obstacle.mvs, controller);
    switch (obstacle.reason) {
    case NoIntent: return "no MV has one. Give each MV the constraint that it is designed to be on";
    case NoLabel: return fmt::format("{} has none, and what it does now doesn't fit in with the others'", mvs);
    case SharedCv:
        return fmt::format("{} are both designed to hold {}, and a CV takes only one MV", mvs,
                           controller.cvs[check.labels[obstacle.mvs.back()].cv()].name);
    case NoSuchLimit:
        return fmt::format("{} has the design intent {}, and there is no such limit", mvs,
                           labelText(check.labels[obstacle.mvs.front()], controller));
    case Singular: break;
    }
    return fmt::format("with these gains, {} can't hold the intended CVs independently: G_A is singular", mvs);
}

} // namespace

std::string intentVerdict(const IntentCheck& check, const Controller& controller) {
    if (check.obstacle)
        return fmt::format("The design intent can't be checked against the costs, since {}.",
                           intentObstacleWords(*check.obstacle, check, controller));
    if (check.follows())
        return "The design intent follows from the costs: each of its limits has a shadow price of the right sign.";
    return fmt::format("The design intent doesn't follow from the costs: the LP would leave {} of its limits.",
                       check.wrongPrices.size());
}

std::string wrongPriceWords(const WrongPrice& wrong, const IntentCheck& check, const Controller& controller) {
    const std::string price = withUnit(wrong.price, priceUnit(controller, wrong.variable));
    const bool several = wrong.drivers.size() > 1;
    return fmt::format(
        "{} is designed to {}, but the shadow price there {}, so the LP would {} {}. That comes from the cost{} of {}.",
        controller.mvs[wrong.mv].name, labelWords(check.labels[wrong.mv], controller, Tense::Infinitive),
        wrong.passesPenalty ? fmt::format("({}) outweighs the limit's penalty", price)
                            : fmt::format("has the wrong sign ({})", price),
        wrong.price > 0 ? "lower" : "raise", controller.variable(wrong.variable).name, several ? "s" : "",
        mvNamesListed(wrong.drivers, controller, 3));
}

std::vector<std::string> intentSentences(const IntentCheck& check, const Controller& controller) {
    std::vector<std::string> sentences{intentVerdict(check, controller)};
    for (const WrongPrice& wrong : check.wrongPrices)
        sentences.push_back(wrongPriceWords(wrong, check, controller));
    if (check.obstacle)
        return sentences;
    std::vector<std::string> passed;
    for (const auto& [ref, side] : check.passedLimits)
        passed.push_back(fmt::format("the {} of {}", sideWords(side), controller.variable(ref).name));
    if (!passed.empty())
        sentences.push_back(fmt::format(
            "Whatever the costs, the design intent is out of reach at the present values and limits: it would pass {}.",
            listed(passed, 4)));
    if (!check.assumedMvs.empty())
        sentences.push_back(fmt::format("With no design intent on file for {}, the present constraint stands in.",
                                        mvNamesListed(check.assumedMvs, controller)));
    return sentences;
}

present::Table intentTable(const IntentCheck& check, const Controller& controller) {
    const std::string tip =
        "The range of this cost over which the design intent holds, with the other costs as they are. It "
        "is blank if no value of this cost alone would do.";
    present::Table table{{"Variable", "Design intent", "Cost", present::withTip("Holds from", tip),
                          present::withTip("Holds to", tip), "Remark"}};
    for (const auto& [ref, cost, range] : check.costs) {
        present::Row& row = table.rows.emplace_back(present::Row{
            controller.variable(ref).name, ref.kind == Kind::Mv ? labelText(check.labels[ref.index], controller) : "",
            present::numberCell(cost), present::numberCell(range ? range->from : unknown),
            present::numberCell(range ? range->to : unknown)});
        if (ref.kind == Kind::Mv)
            row[1].mark =
                std::ranges::count(check.wrongPrices, ref.index, &WrongPrice::mv) > 0 ? Mark::NotIdeal : Mark::Ideal;
        if (range && !check.follows())
            row.emplace_back(cost < range->from ? "raising it would restore the design intent"
                                                : "lowering it would restore the design intent")
                .strong = true;
    }
    return table;
}

} // namespace shadowpair
