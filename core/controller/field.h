#pragma once

// A variable's settings by name: the one list that files, tables, overrides and history columns share.

#include "core/controller/controller.h"
#include "core/controller/text.h"

#include <variant>

namespace shadowpair {

enum class Field : std::uint8_t {
    Name,
    Description,
    Unit,
    Value,
    Prediction,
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
    Blocked,       ///< text: see `blockedName`
    Subcontroller, ///< text: names, apart by semicolons
    Transform,     ///< text: see `Transform::text`
    On,            ///< a subcontroller's switch. No variable has it, and `allFields` leaves it out
    InferredLevel, ///< where a reconciled record holds a variable. Likewise
};

enum class FieldType : std::uint8_t { Text, Number, Flag, Labels };

/// `monostate` is "not given": no limit, or the default.
using FieldValue = std::variant<std::monostate, double, bool, std::string, std::vector<std::string>>;

/// As in files, such as "rank_low".
std::string_view fieldKey(Field field);
/// For a sentence, such as "engineering high limit".
std::string_view fieldWords(Field field);
/// Such as "Feed.high".
std::string settingName(const Controller& controller, VariableRef ref, Field field);
FieldType fieldType(Field field);
bool hasField(Kind kind, Field field);
/// Whether version 1 of the formats lacks it.
bool isSiteField(Kind kind, Field field);
/// Whether the controller has anything that version 1 of the formats lacks.
bool usesSiteSettings(const Controller& controller);
std::vector<Field> fieldsOf(Kind kind);
std::vector<Field> allFields();
std::vector<std::string> fieldKeys(const std::vector<Field>& fields);
/// Ignores letter case, and takes a space or hyphen for an underscore.
std::optional<Field> findField(std::string_view key);

/// Throws InputError for a number that the field can never hold.
void checkRange(Field field, double number);
FieldValue getField(const Controller& controller, VariableRef ref, Field field);
/// Throws InputError for a value that the field can never hold. Relations between fields are `validate`'s.
void setField(Controller& controller, VariableRef ref, Field field, const FieldValue& value);

/// Reads a table cell; a blank one is "not given". Throws InputError.
FieldValue parseField(Field field, std::string_view text, DecimalMark mark = DecimalMark::Point);
/// The text that `parseField` reads back exactly.
std::string fieldText(const FieldValue& value);

/// One setting put in place of both the model's and the history's.
struct Override {
    VariableRef variable;
    Field field = Field::Value;
    FieldValue value;
    std::string subcontroller; ///< for the field `On`, in place of the variable

    bool operator==(const Override&) const = default;
};

/// Such as "Feed.high" or "Preheat.on".
std::string settingName(const Controller& controller, const Override& change);

/// Reads "NAME.FIELD=VALUE" or "SUBCONTROLLER.on=0". Throws InputError.
Override parseOverride(const Controller& controller, std::string_view text);
/// An FF's new value also shifts the predictions through its gains.
void applyOverride(Controller& controller, const Override& change);

/// Like `Controller::find`, but throws an InputError that suggests the nearest name.
VariableRef requireVariable(const Controller& controller, std::string_view name);

} // namespace shadowpair
