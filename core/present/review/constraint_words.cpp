#include "core/present/review/constraint_words.h"

#include "core/present/common/words.h"

#include <fmt/format.h>

#include <ranges>

namespace shadowpair {
namespace {

constexpr int mostLimitsTold = 3;
constexpr int mostTermsTold = 4;

std::string inUnitOf(LimitRef limit, double value, const Controller& model) {
    return withUnit(value, model.variable(limit.variable).unit, 5);
}

double percentActive(const Constraint& constraint, const ConstraintLog& log) {
    return std::round(1e6 * constraint.activeHours / log.analysedHours) / 1e4; // Sums of hours have rounding in them.
}

std::string tighterSentence(const Constraint& constraint, const Controller& model) {
    if (constraint.tighterHours == 0)
        return {};
    const double cost = constraint.tighterCost.value_or(0);
    const std::string amount = amountWords(std::abs(cost), model.currency);
    return fmt::format("For {} it was tighter than the {} on file, as {} as {}.{}", hoursWords(constraint.tighterHours),
                       inUnitOf(constraint.limit, constraint.onFile.value_or(unknown), model),
                       constraint.limit.side == Side::Low ? "high" : "low", formatNumber(constraint.tightest, 5),
                       cost > 0   ? fmt::format(" That cost {}.", amount)
                       : cost < 0 ? fmt::format(" Putting it back would have cost {} more.", amount)
                                  : "");
}

std::string worthSentences(const Constraint& constraint, const Controller& model) {
    if (!constraint.worth)
        return "What relief is worth could not be worked out.";
    const std::string amount = amountWords(std::abs(*constraint.worth), model.currency);
    std::vector<std::string> sentences{fmt::format(
        "Easing it by {} throughout would have {}.", inUnitOf(constraint.limit, constraint.relief, model),
        *constraint.worth == 0 ? "saved nothing" : (*constraint.worth > 0 ? "saved " + amount : "cost " + amount))};
    if (constraint.giveUpHours > 0)
        sentences.push_back(
            fmt::format("It would have spared a give-up for {}, which has no price unless its limit has a penalty.",
                        hoursWords(constraint.giveUpHours)));
    std::vector<std::string> next;
    for (const auto& [limit, hours] : constraint.next)
        next.push_back(fmt::format("{} for {}", limitTitle(limit, model), hoursWords(hours)));
    if (!next.empty())
        sentences.push_back(
            fmt::format("These limits would then have become active: {}.", listed(next, mostLimitsTold)));
    if (constraint.uncostedHours > 0.01 * constraint.activeHours)
        sentences.push_back(
            fmt::format("{} could not be solved both ways, and are not costed.", hoursWords(constraint.uncostedHours)));
    return paragraphOf(sentences);
}

std::string priceSentence(const Constraint& constraint, const ConstraintReasons& reasons, const Controller& model) {
    if (reasons.terms.empty() || std::isnan(constraint.meanShadowPrice))
        return {};
    const VariableRef limited = constraint.limit.variable;
    std::vector<std::string> parts;
    for (const auto& [variable, mean] : reasons.terms | std::views::take(mostTermsTold))
        parts.push_back(fmt::format("{} from {}", formatNumber(mean, 3),
                                    variable == limited ? "its own cost" : plantName(model, variable)));
    if (const int more = count(reasons.terms) - mostTermsTold; more > 0)
        parts.push_back(counted(more, "smaller term"));
    return fmt::format("At the LP's costs, its mean shadow price was {} {}: {}.",
                       formatNumber(constraint.meanShadowPrice, 3), priceUnit(model, limited), listed(parts));
}

std::string companySentences(const ConstraintReasons& reasons, const Controller& model) {
    std::vector<std::string> sentences;
    for (const auto& [limit, with, without] : reasons.companions | std::views::take(mostLimitsTold))
        sentences.push_back(
            fmt::format("{} was active {} of the time while this limit was, and {} of the time otherwise.",
                        limitTitle(limit, model), formatPercent(with), formatPercent(without)));
    return paragraphOf(sentences);
}

} // namespace

std::string limitTitle(LimitRef limit, const Controller& model) {
    return fmt::format("{} {}", plantName(model, limit.variable), sideWords(limit.side));
}

std::string tighterLimitsWords(const ConstraintLog& log, const Controller& model) {
    const double total = log.tighterCost.value_or(0);
    if (total == 0)
        return {};
    std::string words =
        fmt::format("Limits that were tighter than on file cost {}", amountWords(total, model.currency));
    const auto costliest = std::ranges::max_element(log.constraints, {}, &Constraint::tighterCost);
    if (costliest != log.constraints.end() && costliest->tighterCost > 0)
        words += fmt::format(". The costliest was {}, at {}", limitTitle(costliest->limit, model),
                             moneyWords(costliest->tighterCost.value_or(0), model.currency));
    return words + ".";
}

std::string constraintsHeadline(const ConstraintLog& log, const Controller& model) {
    if (log.constraints.empty())
        return log.analysedHours > 0 ? "No limit was active in this period."
                                     : "No interval of this period could be analysed.";
    const int limits = count(log.constraints);
    std::vector<std::string> sentences{
        fmt::format("{} {} active.", counted(limits, "limit"), limits == 1 ? "was" : "were"),
        tighterLimitsWords(log, model)};
    if (const Constraint& first = log.constraints.front(); first.worth > 0)
        sentences.push_back(fmt::format(
            "A usual step of relief is worth most at {}: {} for {}.", limitTitle(first.limit, model),
            amountWords(first.worth.value_or(0), model.currency), inUnitOf(first.limit, first.relief, model)));
    return paragraphOf(sentences);
}

present::Table constraintsTable(const ConstraintLog& log, const Controller& model) {
    using present::withTip;
    const std::string& currency = model.currency;
    present::Table table{
        {"Limit", withTip("Active", "The share of the analysed time in which it was active."),
         withTip("Relief", "A usual step: the MV's typical move, the CV's ECE, or else a twentieth of its range."),
         withTip(moneyHeading("Worth", currency), "What easing it by that step throughout would have saved."),
         withTip("Tighter than on file", "The tightest value in force, the controller file's, and for how long."),
         withTip(moneyHeading("That cost", currency), "What the value on file would have saved.")}};
    for (const Constraint& constraint : log.constraints) {
        const LimitRef limit = constraint.limit;
        present::Cell relief = inUnitOf(limit, constraint.relief, model);
        relief.order = constraint.relief;
        present::Cell worth = moneyCell(constraint.worth, currency);
        worth.strong = constraint.worth > 0;
        present::Row& row =
            table.rows.emplace_back(present::Row{withTip(limitTitle(limit, model), signalName(limit.signal(), model)),
                                                 present::shareCell(percentActive(constraint, log)), relief, worth});
        if (constraint.tighterHours == 0)
            continue;
        row.emplace_back(fmt::format("{} against {}, for {}", formatNumber(constraint.tightest, 5),
                                     formatNumber(constraint.onFile.value_or(unknown), 5),
                                     hoursWords(constraint.tighterHours)));
        row.push_back(moneyCell(constraint.tighterCost, currency));
        row.back().strong = constraint.tighterCost > 0;
    }
    return table;
}

std::vector<std::string> storyOfConstraint(const Constraint& constraint, const ConstraintReasons* reasons,
                                           const ConstraintLog& log, const Controller& model) {
    const std::string active =
        fmt::format("{} was active for {}, or {} of the time.", limitTitle(constraint.limit, model),
                    hoursWords(constraint.activeHours), formatPercent(percentActive(constraint, log)));
    std::vector<std::string> story{paragraphOf({active, tighterSentence(constraint, model)}),
                                   worthSentences(constraint, model)};
    if (reasons != nullptr)
        story.insert(story.end(), {priceSentence(constraint, *reasons, model), companySentences(*reasons, model)});
    std::erase(story, std::string());
    return story;
}

} // namespace shadowpair
