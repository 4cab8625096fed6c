#pragma once

// The table of settings, which files, history columns, --set, scripts and the Variables page all share.

#include "core/controller/controller.h"
#include "core/controller/text.h"

#include <span>

namespace shadowpair {

enum class FieldType : std::uint8_t { Text, Number, Flag, Labels };

/// What the LP makes of a field.
enum class FieldEffect : std::uint8_t {
    None,    ///< no answer depends on it
    Money,   ///< the LP doesn't read it, but sums of money do
    Origin,  ///< where a variable stays if no MV moves
    Limit,   ///< a level in engineering units that bounds a variable
    Service, ///< whether a variable takes part, or may move
    Cost,    ///< it defines the objective, so that objectives before and after a change can't be compared
    Tuning,  ///< any other setting that the LP reads
    Model,   ///< how the controller is built, which a what-if over a history can't change
};

/// Returns the key that files use, such as "rank_low".
std::string_view fieldKey(Field field);
/// Returns the words for a sentence, such as "engineering high limit".
std::string_view fieldWords(Field field);
/// Returns the other titles that engineers give the field's column in a table, separated by commas.
std::string_view fieldTitles(Field field);
FieldType fieldType(Field field);
FieldEffect fieldEffect(Field field);
/// Returns whether a controller file gives this field for a variable of this kind.
bool hasField(Kind kind, Field field);
std::vector<Field> fieldsOf(Kind kind);
/// Returns the fields that a controller file gives for any kind of variable.
std::vector<Field> allFields();
std::vector<std::string> fieldKeys(const std::vector<Field>& fields);
/// Finds one of `allFields`. Ignores letter case, and takes a space or hyphen for an underscore.
std::optional<Field> findField(std::string_view key);

/// Returns whether a history can have a column for this field.
bool isColumn(Field field);
/// Values, predictions, measurements and targets go stale. Any other column is carried forward until it changes.
inline bool goesStale(Field field) {
    return field >= Field::Value && field <= Field::Target;
}
/// Returns whether the field is a column that changes only when someone or something edits it.
inline bool isSettingColumn(Field field) {
    return field > Field::Status && isColumn(field);
}
/// Returns the columns that most histories have for a variable of this kind.
std::vector<Field> usualColumnsOf(Kind kind);
/// Returns the usual columns, and then the settings that only some histories record.
std::vector<Field> columnsOf(Kind kind);
/// Returns the sample that stands for "not given" in a column. It is infinite for a limit, step or target.
double absentSample(Field field);

/// Throws InputError for a number that the field can never have.
void checkRange(Field field, double number);
/// Returns nothing for a field that the controller doesn't store. A multiplier is 1, since it is part of its gain.
FieldValue settingOf(const Controller& controller, const Signal& key);
/// Returns the setting that a new variable has.
FieldValue defaultSetting(Kind kind, Field field);
inline FieldValue getField(const Controller& controller, VariableRef ref, Field field) {
    return settingOf(controller, {field, ref});
}
/// Throws InputError for a value that the field can never have. `validate` checks the relations between fields.
void setField(Controller& controller, VariableRef ref, Field field, const FieldValue& value);
/// Makes the change, whatever its period. A gain's multiplier multiplies the gain, and an FF's new value shifts the
/// predictions through its gains. Throws InputError as `setField` does.
void applyChange(Controller& controller, const SettingChange& change);
/// Changes the model for good: a change without start or end becomes its own setting in every revision, and any other
/// joins its schedule. Throws InputError if that leaves it invalid.
void amend(Controller& model, std::span<const SettingChange> changes);

/// Reads a table cell; a blank one is "not given". Throws InputError.
FieldValue parseField(Field field, std::string_view text, DecimalMark mark = DecimalMark::Point);
/// Returns the text that `parseField` reads back exactly.
std::string fieldText(const FieldValue& value);

} // namespace shadowpair
