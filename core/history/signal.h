#pragma once

#include "core/controller/field.h"

namespace shadowpair {

/// What a history's column can say.
enum class Role : std::uint8_t {
    Value,
    Prediction,
    Measurement,
    Target,
    Status,
    Low,
    High,
    Cost,
    InService,
    EngineeringLow,
    EngineeringHigh,
    ExternalTarget, ///< infinite while there is none
    TargetRange,
    TargetRank,
    TargetEce,
    MaxStep,
    RankLow,
    RankHigh,
    EceLow,
    EceHigh,
    Blocked, ///< `Blocked` codes
    ControllerOn,
    GainMultiplier,
    SubcontrollerOn,
};

/// Values, predictions, measurements and targets go stale. The others hold until they are changed.
inline bool goesStale(Role role) {
    return role <= Role::Target;
}

/// As in column names, such as "in_service".
std::string_view roleKey(Role role);
/// The roles that most histories have for a variable of this kind.
std::vector<Role> rolesOf(Kind kind);
/// Those, then the settings that only some record.
std::vector<Role> allRolesOf(Kind kind);
std::optional<Role> findRole(Kind kind, std::string_view key);
/// The setting of the model that a role stands in for.
std::optional<Field> fieldOf(Role role);
/// The reverse.
std::optional<Role> roleOf(Field field);
/// A setting as a channel holds it. An absent limit, step or target is infinite.
double sampleOfSetting(const Controller& controller, VariableRef variable, Role role);
/// The reverse, for a sample that is not bad.
FieldValue settingOfSample(Role role, double sample);

/// One quantity of a controller that changes with time.
struct Signal {
    Role role = Role::ControllerOn;
    VariableRef variable; ///< a gain multiplier's CV
    int mv = 0;           ///< a gain multiplier's MV, or a subcontroller's place in `Controller::subcontrollers`

    bool hasVariable() const { return role != Role::ControllerOn && role != Role::SubcontrollerOn; }

    auto operator<=>(const Signal&) const = default;
};

/// The native column name: "Feed.high", "controller.on", "Preheat.on" or "dP:Feed.gain_multiplier".
std::string signalName(const Signal& signal, const Controller& controller);
/// The reverse. An input's bare name is its value, and a CV's is its measurement.
std::optional<Signal> parseSignal(std::string_view name, const Controller& controller);
/// The usual roles of every variable, and the switches of the controller and its subcontrollers.
std::vector<Signal> allSignals(const Controller& controller);

/// What the plant's controller said of a variable.
enum class Status : std::uint8_t { Free, High, Low, Above, Below, Step, AtRest, OutOfService, OnTarget, Wound };

inline constexpr int statusCount = static_cast<int>(Status::Wound) + 1;

/// "FREE", "HI", "LO", "ABOVE", "BELOW", "STEP", "HOLD", "OOS", "ET" or "WOUND"
std::string_view statusWord(Status status);
std::optional<Status> parseStatus(std::string_view word);

} // namespace shadowpair
