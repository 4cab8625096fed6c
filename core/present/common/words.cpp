#include "core/present/common/words.h"
#include "core/controller/costs.h"
#include "core/controller/limits.h"

#include <array>
#include <fmt/format.h>

namespace shadowpair {
namespace {

struct Money {
    std::string symbol;
    double hoursPerPeriod = 1;
};

/// Returns nothing unless the currency is a rate, such as "$/h" or "EUR per day".
std::optional<Money> moneyOf(std::string_view currency) {
    struct Rate {
        std::string_view words;
        double hours;
    };
    constexpr std::array rates{Rate{"h hr hour", 1}, Rate{"d day", 24}, Rate{"min minute", 1.0 / 60},
                               Rate{"a y yr year", 8760}};
    for (const std::string_view per : {"/", " per "})
        if (const std::size_t at = currency.rfind(per); at != std::string_view::npos && at > 0)
            for (const Rate& rate : rates)
                if (std::ranges::count(splitAtAny(rate.words, " "),
                                       lowerCase(trimmed(currency.substr(at + per.size())))))
                    return Money{std::string(trimmed(currency.substr(0, at))), rate.hours};
    return {};
}

/// Rounds to three digits, and marks the thousands.
std::string roundFigure(double size) {
    if (size < 999.5 || size >= 1e15)
        return formatNumber(size, 3);
    const double unit = std::pow(10.0, std::floor(std::log10(size)) - 2);
    std::string digits = fmt::format("{:.0f}", std::round(size / unit) * unit);
    for (int at = count(digits) - 3; at > 0; at -= 3)
        digits.insert(at, ",");
    return digits;
}

std::string_view mvStateWords(MvState state) {
    switch (state) {
    case MvState::AtLow: return "at its own low limit";
    case MvState::AtHigh: return "at its own high limit";
    case MvState::Fixed: return "clamped, with equal limits";
    case MvState::Step: return "stopped by its step limit";
    case MvState::AtRest: return "at rest inside its limits";
    case MvState::OutOfService: return "out of service";
    case MvState::Wound: return "stopped by wind-up in the loop below it";
    case MvState::OnTarget: return "on its external target";
    default: return "free, but the record doesn't tell what it holds";
    }
}

std::string editedSettingWords(const Signal& signal, const Controller& controller) {
    const std::string& name = controller.variable(signal.variable).name;
    if (signal.field == Field::GainMultiplier)
        return fmt::format("Gain multiplier of {} on {}", controller.mvs[signal.mv].name, name);
    return fmt::format("{} {}", name, fieldWords(signal.field));
}

} // namespace

std::string capitalised(std::string text) {
    if (!text.empty() && text.front() >= 'a' && text.front() <= 'z')
        text.front() = static_cast<char>(text.front() - 'a' + 'A');
    return text;
}

const std::string& plantName(const Controller& model, VariableRef ref) {
    const Variable& variable = model.variable(ref);
    return variable.description.empty() ? variable.name : variable.description;
}

std::string moneyWords(double cost, std::string_view currency) {
    const std::optional<Money> money = moneyOf(currency);
    const std::string sign = cost < 0 ? "-" : "";
    const std::string figure = roundFigure(std::abs(cost) / (money ? money->hoursPerPeriod : 1));
    if (!money)
        return sign + figure;
    const bool leads = money->symbol == "$" || money->symbol == "€" || money->symbol == "£" || money->symbol == "¥";
    return leads ? sign + money->symbol + figure : sign + figure + " " + money->symbol;
}

std::string moneyUnit(std::string_view currency) {
    return moneyOf(currency) ? "" : fmt::format("{} × h", currency.empty() ? "objective" : currency);
}

double moneyAmount(double cost, std::string_view currency) {
    return cost / moneyOf(currency).value_or(Money()).hoursPerPeriod;
}

std::string amountUnit(std::string_view currency) {
    return moneyOf(currency).value_or(Money{moneyUnit(currency)}).symbol;
}

std::string hoursWords(double hours) {
    constexpr double longestInHours = 120;
    const bool inHours = hours >= 2 && hours <= longestInHours;
    return inHours ? formatNumber(hours, 2) + " h" : durationWords(std::llround(hours * oneHour));
}

std::string labelWords(Label label, const Controller& controller, Tense tense) {
    constexpr std::array toBe{"is", "was", "be"};
    constexpr std::array toHold{"holds", "held", "hold"};
    const char* verb = (label.paired() ? toHold : toBe)[static_cast<std::size_t>(tense)];
    if (!label.paired())
        return fmt::format("{} {}", verb, mvStateWords(label.state()));
    const std::string& cv = controller.variable(label.variable()).name;
    return fmt::format("{} {} at its {}", verb, cv, sideWords(label.side()));
}

std::string_view cvStateWords(CvState state) {
    constexpr std::array words{"inside its limits", "at low limit",           "at high limit",
                               "at setpoint",       "on its external target", "at its step limit",
                               "given up, low",     "given up, high",         "out of service"};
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

std::string standingWords(const Controller& controller, VariableRef variable, Side side) {
    if (const auto rank = rankOf(controller, variable, side))
        return fmt::format("rank {}", *rank);
    return "penalty " +
           withUnit(penaltyOf(controller, variable, side).value_or(0),
                    controller.site(variable).transform ? "per transformed unit" : priceUnit(controller, variable));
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

std::string_view preferenceWords(Preference preference) {
    constexpr std::array words{"first choice", "next best", "costless", "opposing"};
    return words[static_cast<std::size_t>(preference)];
}

std::string revisionWords(const Controller& model, int revision) {
    const std::span<const Revision> all = model.revisions.all();
    if (revision > count(all)) // The answers on show may be older than an edit that has removed it.
        return "a revision";
    return revision == 0 ? "the first model" : "revision " + all[revision - 1].name;
}

std::string eventWords(const Event& event, const Controller& controller) {
    if (event.signal.field == Field::Revision)
        return capitalised(revisionWords(controller, static_cast<int>(event.after))) + " came on line";
    if (event.signal.field == Field::ControllerOn)
        return event.after != 0 ? "Controller switched on" : "Controller switched off";
    if (event.signal.field == Field::SubcontrollerOn)
        return fmt::format("Subcontroller {} switched {}", event.signal.subcontroller, event.after != 0 ? "on" : "off");
    const std::string& name = controller.variable(event.signal.variable).name;
    switch (event.kind) {
    case EventKind::Pairing:
        return fmt::format("{}: {} → {}", name, labelText(event.from, controller), labelText(event.to, controller));
    case EventKind::GiveUp: return fmt::format("{} {} given up", name, sideWords(event.to.side()));
    case EventKind::Recovery: return fmt::format("{} {} no longer given up", name, sideWords(event.to.side()));
    case EventKind::Service:
        return fmt::format("{} {}", name, event.after != 0 ? "back in service" : "taken out of service");
    case EventKind::Edit: break;
    }
    if (event.signal.field == Field::Blocked)
        return fmt::format("{} {}", name, blockedWords(static_cast<Blocked>(static_cast<int>(event.after))));
    if (std::isinf(event.before) || std::isinf(event.after))
        return editedSettingWords(event.signal, controller) +
               (std::isinf(event.after) ? " removed" : " set to " + formatNumber(event.after, 6));
    return fmt::format("{} {} from {} to {}", editedSettingWords(event.signal, controller),
                       event.after > event.before ? "raised" : "lowered", formatNumber(event.before, 6),
                       formatNumber(event.after, 6));
}

} // namespace shadowpair
