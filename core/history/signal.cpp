#include "core/history/signal.h"

#include <algorithm>
#include <array>

namespace shadowpair {

std::string_view roleKey(Role role) {
    constexpr std::array keys{"value", "prediction", "measurement", "target", "status",         "low",
                              "high",  "cost",       "in_service",  "on",     "gain_multiplier"};
    return keys[static_cast<std::size_t>(role)];
}

std::vector<Role> rolesOf(Kind kind) {
    using enum Role;
    if (kind == Kind::Mv)
        return {Value, Low, High, Cost, InService, Target, Status};
    if (kind == Kind::Cv)
        return {Prediction, Measurement, Low, High, InService, Target, Status};
    return {Value};
}

std::optional<Role> findRole(Kind kind, std::string_view key) {
    for (const Role role : rolesOf(kind))
        if (equalIgnoringCase(trimmed(key), roleKey(role)))
            return role;
    return std::nullopt;
}

std::optional<Field> fieldOf(Role role) {
    switch (role) {
    case Role::Value: return Field::Value;
    case Role::Prediction: return Field::Prediction;
    case Role::Low: return Field::Low;
    case Role::High: return Field::High;
    case Role::Cost: return Field::Cost;
    case Role::InService: return Field::InService;
    default: return std::nullopt;
    }
}

std::string signalName(const Signal& signal, const Controller& controller) {
    std::string owner = signal.role == Role::ControllerOn ? "controller" : controller.variable(signal.variable).name;
    if (signal.role == Role::GainMultiplier)
        owner.append(":").append(controller.mvs[signal.mv].name);
    return owner.append(".").append(roleKey(signal.role));
}

std::optional<Signal> parseSignal(std::string_view name, const Controller& controller) {
    if (const auto ref = controller.find(name))
        return Signal{ref->kind == Kind::Cv ? Role::Measurement : Role::Value, *ref};
    if (equalIgnoringCase(name, "controller.on"))
        return Signal{};
    const std::size_t dot = name.rfind('.');
    if (dot == std::string_view::npos)
        return std::nullopt;
    const std::string_view owner = name.substr(0, dot);
    const std::string_view key = name.substr(dot + 1);
    if (const auto ref = controller.find(owner))
        if (const auto role = findRole(ref->kind, key))
            return Signal{*role, *ref};
    if (equalIgnoringCase(key, roleKey(Role::GainMultiplier)))
        for (auto colon = owner.find(':'); colon != std::string_view::npos; colon = owner.find(':', colon + 1)) {
            const auto cv = controller.find(owner.substr(0, colon));
            const auto mv = controller.find(owner.substr(colon + 1));
            if (cv && mv && cv->kind == Kind::Cv && mv->kind == Kind::Mv)
                return Signal{Role::GainMultiplier, *cv, mv->index};
        }
    return std::nullopt;
}

std::vector<Signal> allSignals(const Controller& controller) {
    std::vector<Signal> all;
    for (const VariableRef ref : controller.variables())
        for (const Role role : rolesOf(ref.kind))
            all.push_back({role, ref});
    all.emplace_back();
    return all;
}

std::string_view statusWord(Status status) {
    constexpr std::array words{"FREE", "HI", "LO", "ABOVE", "BELOW", "STEP", "HOLD", "OOS"};
    return words[static_cast<std::size_t>(status)];
}

std::optional<Status> parseStatus(std::string_view word) {
    for (int code = 0; code < statusCount; ++code)
        if (equalIgnoringCase(word, statusWord(static_cast<Status>(code))))
            return static_cast<Status>(code);
    return std::nullopt;
}

} // namespace shadowpair
