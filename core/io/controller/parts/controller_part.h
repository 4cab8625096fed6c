#pragma once

// What one file or sheet says of a controller, and how several such parts are laid over one another.

#include "core/controller/diagnostic.h"
#include "core/controller/field.h"
#include "core/controller/text.h"
#include "core/io/controller/controller_file.h"

namespace shadowpair::controller_files {

struct GivenSetting {
    Field field = Field::Name;
    std::optional<FieldValue> value; ///< empty for a blank cell, which changes nothing
    Location where;
    std::optional<Kind> only; ///< the kind of variable, if its column is for only one
};

struct GivenVariable {
    std::string name;
    std::optional<Kind> kind;
    Location where;
    std::vector<GivenSetting> settings;
    std::vector<std::pair<Field, std::string>> plantTags;
};

/// A row or column among the gains whose title, such as "LP Cost", suggests that it contains something else. It is a
/// variable only if another part says so.
struct SideLine {
    bool isRow = false;
    int index = 0;
    std::vector<std::pair<std::string, Location>> cells; ///< one for each variable on the other side
    DecimalMark mark = DecimalMark::Point;
    std::optional<std::pair<Location, std::string>> fault; ///< why it can't be gains
};

/// Gains as they were laid out. The side of the CVs is often known only from another part.
struct GivenGains {
    std::vector<GivenVariable> rows;
    std::vector<GivenVariable> columns;
    Matrix values;
    std::optional<bool> rowsAreCvs;
    std::vector<SideLine> sideLines;
};

struct GainMultiplier {
    std::string cv;
    std::string input;
    double factor = 1;
};

/// A scheduled setting as a file writes it, before its names are looked up.
struct ScheduleEntry {
    std::string setting;
    std::string value;
    TimeSpan period;
    Location where;
};

struct GivenNames {
    std::vector<std::string> names;
    Location where;
};

/// A column of numbers that is not understood, in a table that has no column for these limits.
struct PossibleLimit {
    std::vector<Field> limits;
    InputError refusal; ///< thrown unless another part gives them
};

struct ControllerPart {
    std::string file;
    std::vector<GivenVariable> variables;
    std::optional<GivenGains> gains;
    std::vector<GainMultiplier> multipliers;
    std::string modelFile; ///< the source of gains that it names
    std::optional<std::string> name;
    std::optional<std::string> notes;
    std::optional<std::string> currency;
    std::optional<double> intervalSeconds;
    std::optional<GivenNames> switchedOff;
    std::optional<std::vector<ScheduleEntry>> schedule;
    Warnings warnings;
    TableColumns columns; ///< empty unless it is a variables table
    std::vector<PossibleLimit> possibleLimits;
    std::optional<InputError> refusal; ///< why the table can't be used, which `assemble` throws
};

/// Turns a whole controller into a part that mentions every setting.
ControllerPart wholePart(const Controller& controller, const std::string& file);

/// Returns the changes as a file writes them. The switch of a subcontroller that has lost its last variable is left
/// out, since it would make the file unreadable.
std::vector<ScheduleEntry> entriesOf(std::span<const SettingChange> changes, const Controller& controller);

/// Throws InputError unless the text is a time whose day and month can't be confused.
std::int64_t parseScheduleTime(std::string_view text);
/// Reads the end of a scheduled period, where a date alone means its whole day.
std::int64_t parseScheduleEnd(std::string_view text);

/// Replaces the controller's schedule and switches with the part's, once its variables are known. Throws InputError.
void applySiteEntries(Controller& controller, const ControllerPart& part);

/// Returns the subcontrollers that are switched off and still have a variable. Any other would make a file unreadable.
std::vector<std::string> switchedOffInForce(const Controller& controller);

/// Lays the parts over a controller, which may be empty, and validates the result.
LoadedController assemble(Controller base, const std::vector<ControllerPart>& parts);

/// Appends a variable. Unlike `Controller::add`, this doesn't copy the gains each time: call `fitGains` after the last.
/// Throws InputError past the size limits.
VariableRef appendVariable(Controller& controller, Kind kind);
/// Gives appended variables gains of 0.
void fitGains(Controller& controller);

/// A mistyped ideal label would show an MV as never doing what it was designed to.
void warnOfUnknownIdeals(const Controller& controller, Warnings& warnings);

} // namespace shadowpair::controller_files
