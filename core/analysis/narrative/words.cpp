// The phrases that stories, tables and reports share.

#include "core/analysis/narrative.h"

#include <array>
#include <fmt/format.h>

namespace shadowpair {

std::string labelWords(Label label, const Controller& controller) {
    switch (label.state()) {
    case MvState::AtLow: return "is at its own low limit";
    case MvState::AtHigh: return "is at its own high limit";
    case MvState::Fixed: return "is clamped, with equal limits";
    case MvState::Step: return "is stopped by its largest step";
    case MvState::AtRest: return "is at rest inside its limits";
    case MvState::OutOfService: return "is out of service";
    case MvState::Unresolved: return "is free, but the record doesn't tell what it holds";
    case MvState::Wound: return "is stopped by wind-up in the loop below it";
    case MvState::OnTarget: return "is on its external target";
    case MvState::Inferred: return "is held by something that is not on file";
    default: break;
    }
    const std::string& cv = controller.variable(label.variable()).name;
    return label.side() == Side::Inferred ? fmt::format("holds {} where something that is not on file wants it", cv)
                                          : fmt::format("holds {} at its {}", cv, sideWords(label.side()));
}

std::string_view cvStateWords(CvState state) {
    constexpr std::array words{"inside its limits",
                               "at low limit",
                               "at high limit",
                               "at setpoint",
                               "on its external target",
                               "at its step limit",
                               "held by something not on file",
                               "given up, low",
                               "given up, high",
                               "out of service"};
    return words[static_cast<std::size_t>(state)];
}

std::string moveWords(double move, std::string_view unit) {
    if (std::isnan(move))
        return {};
    return move == 0 ? "no move" : (move > 0 ? "▲ " : "▼ ") + withUnit(std::abs(move), unit);
}

std::string priceUnit(const Controller& controller, VariableRef variable) {
    const std::string& unit = controller.variable(variable).unit;
    return fmt::format("{}{}per {}", controller.currency, controller.currency.empty() ? "" : " ",
                       unit.empty() ? "unit" : unit);
}

std::string statusWords(const Snapshot& snapshot) {
    if (snapshot.controllerOff)
        return "controller off";
    if (snapshot.obstacle)
        return "not analysed";
    const Explanation& explanation = snapshot.explanation;
    return explanation.givenUp.empty() ? std::string(statusName(explanation.status))
                                       : counted(count(explanation.givenUp), "limit") + " given up";
}

} // namespace shadowpair
