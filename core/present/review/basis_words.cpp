#include "core/present/review/basis_words.h"

#include "core/present/common/words.h"

#include <fmt/format.h>

namespace shadowpair {

std::string amountWords(double cost, std::string_view currency) {
    const std::string unit = moneyUnit(currency);
    return moneyWords(cost, currency) + (unit.empty() ? "" : " (" + unit + ")");
}

present::Cell moneyCell(std::optional<double> cost, std::string_view currency) {
    present::Cell cell(cost ? moneyWords(*cost, currency) : "");
    if (cost)
        cell.number = moneyAmount(*cost, currency);
    cell.muted = cost == 0;
    return cell;
}

std::string moneyHeading(const std::string& title, std::string_view currency) {
    const std::string unit = moneyUnit(currency);
    return unit.empty() ? title : title + ", " + unit;
}

std::string valuationWords(Valuation valuation) {
    return fmt::format("Costs are steady-state estimates on the recorded disturbances, {}.",
                       valuation == Valuation::Prices ? "in the variables' prices" : "at the LP's costs");
}

std::string notCostedWords(const CostBasis& basis) {
    std::vector<std::string> parts;
    if (basis.gapHours > 0)
        parts.push_back(hoursWords(basis.gapHours) + " that the record lacks");
    if (basis.offHours > 0)
        parts.push_back(hoursWords(basis.offHours) + " with the controller off");
    return parts.empty() ? "" : fmt::format("Not costed: {}.", listed(parts));
}

Warnings warningsAbout(const CostBasis& basis) {
    constexpr double leastUnseenPercent = 1;
    constexpr double leastDoubtfulPercent = 25; // Compressed data has some doubtful intervals with the right model too.
    Warnings warnings;
    if (!basis.replayed)
        warnings.push_back(
            fmt::format("Causes are tested and costed by replay. Replay lacks {}.", listed(basis.missingForReplay)));
    if (basis.unseenPercent >= leastUnseenPercent)
        warnings.push_back(fmt::format("{} of the time could not be analysed, and whatever happened then is left out.",
                                       formatPercent(basis.unseenPercent)));
    if (basis.doubtfulPercent >= leastDoubtfulPercent)
        warnings.push_back(fmt::format("The model doesn't reproduce the record for {} of the time, so these figures "
                                       "are doubtful. Check the model's fit before you quote them.",
                                       formatPercent(basis.doubtfulPercent)));
    return warnings;
}

std::string paragraphOf(std::vector<std::string> sentences) {
    std::erase(sentences, std::string());
    return joined(sentences, " ");
}

} // namespace shadowpair
