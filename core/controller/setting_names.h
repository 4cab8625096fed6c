#pragma once

// Settings and history columns as users name them.

#include "core/controller/field.h"

namespace shadowpair {

/// Returns the native name of a column, such as "Feed.high", "controller.on", "Preheat.on" or "dP:Feed.gain".
std::string signalName(const Signal& signal, const Controller& controller);
/// Reads a column's native name. An input's bare name is its value, and a CV's is its measurement.
std::optional<Signal> parseSignal(std::string_view name, const Controller& controller);
/// Returns the column of this kind of variable that a key or a usual title names.
std::optional<Field> findColumn(Kind kind, std::string_view key);

/// Reads "NAME.FIELD=VALUE", "SUBCONTROLLER.on=0" or "CV:MV.gain=1.5". Throws InputError.
SettingChange parseChange(const Controller& controller, std::string_view text);
/// Returns a change's value as `parseChange` reads it back: a flag is 0 or 1, and an absent limit is "none".
std::string valueText(const SettingChange& change);

/// Works as `Controller::find` does, but throws an InputError that suggests the nearest name.
VariableRef requireVariable(const Controller& controller, std::string_view name);

/// These two follow a variable to another controller by its name, or by its place if only names have changed.
std::optional<VariableRef> sameVariableIn(const Controller& to, const Controller& from, VariableRef ref);
std::optional<Signal> sameSignalIn(const Controller& to, const Controller& from, Signal key);

} // namespace shadowpair
