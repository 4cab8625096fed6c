#pragma once

// The one form that a changed setting takes: in a model's schedule, a what-if, a script or a diagnosis.

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace shadowpair {

enum class Kind : std::uint8_t { Mv, Ff, Cv };

struct VariableRef {
    Kind kind = Kind::Mv;
    int index = 0;

    auto operator<=>(const VariableRef&) const = default;
};

/// Every setting, and everything that a history records. Each has a row in the table of field.cpp, in this order.
enum class Field : std::uint8_t {
    Name,
    Description,
    Unit,
    Value,
    Prediction,
    Measurement,
    Target,
    Status,
    Low,
    High,
    Cost,
    MinMove,
    MaxStep,
    TypicalMove,
    RankLow,
    RankHigh,
    EceLow,
    EceHigh,
    Ramp,
    InService,
    Ideal,
    EngineeringLow,
    EngineeringHigh,
    ExternalTarget,
    TargetRange,
    TargetRank,
    TargetEce,
    TargetPenalty,
    PenaltyLow,
    PenaltyHigh,
    CostRank,
    Price,
    Blocked,       ///< as text: see `blockedName`
    Subcontroller, ///< as text: names, separated by semicolons
    Transform,     ///< as text: see `Transform::text`
    ControllerOn,
    Gain,
    GainMultiplier,
    SubcontrollerOn,
    Revision, ///< which of them is in force: see revisions.h
};

/// `monostate` is "not given": no limit, or the default.
using FieldValue = std::variant<std::monostate, double, bool, std::string, std::vector<std::string>>;

/// Names one quantity of a controller, such as an MV's high limit, a gain or a subcontroller's switch.
struct Signal {
    Field field = Field::ControllerOn;
    VariableRef variable;      ///< for a gain or its multiplier, the CV
    int mv = 0;                ///< only for a gain or its multiplier
    std::string subcontroller; ///< only for a subcontroller's switch

    static Signal switchOf(std::string name) { return {Field::SubcontrollerOn, {}, 0, std::move(name)}; }

    bool hasVariable() const { return field != Field::ControllerOn && field < Field::SubcontrollerOn; }
    bool isGain() const { return field == Field::Gain || field == Field::GainMultiplier; }

    auto operator<=>(const Signal&) const = default;
};

/// A first and a last time, in milliseconds. Where one is absent, the span has no end on that side.
struct TimeSpan {
    std::optional<std::int64_t> from;
    std::optional<std::int64_t> to;

    bool always() const { return !from && !to; }
    bool contains(std::int64_t time) const { return time >= from.value_or(time) && time <= to.value_or(time); }

    bool operator==(const TimeSpan&) const = default;
};

struct SettingChange {
    Signal key;
    FieldValue value;
    TimeSpan period; ///< counted from 1970, as the history writes its times; in a script, from the first interval
    /// Takes back the edit that a history records at `period.from`, which is then one of the history's own times. The
    /// history supplies the value, which is the one before that edit, and the end, which is the next edit.
    bool undoesEdit = false;

    static SettingChange undoing(Signal key, std::int64_t time) { return {std::move(key), {}, {time}, true}; }

    bool operator==(const SettingChange&) const = default;
};

using SettingChanges = std::vector<SettingChange>;

} // namespace shadowpair
