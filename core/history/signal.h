#pragma once

// How a history's columns store settings and statuses as numbers.

#include "core/controller/setting_names.h"

namespace shadowpair {

/// Returns a setting as its column stores it: 0 or 1 for a flag, a `Blocked` code for wind-up, or `absentSample`.
double sampleOfSetting(const Controller& controller, const Signal& key);
double sampleOfValue(Field field, const FieldValue& value);
/// Returns the setting that a good sample stands for.
FieldValue settingOfSample(Field field, double sample);
inline SettingChange changeToSample(const Signal& key, double sample) {
    return {key, settingOfSample(key.field, sample)};
}

/// Returns whether a variable uses a setting that most controllers don't, so that a history should record it. Ranks,
/// ECEs, penalties, prices and an MV's step limit don't count, since they seldom change.
bool isUnusualSetting(const Controller& controller, const Signal& key);
/// Returns the usual columns of every variable, and the switches of the controller and its subcontrollers.
std::vector<Signal> allSignals(const Controller& controller);

/// What the plant's controller said of a variable.
enum class Status : std::uint8_t { Free, High, Low, Above, Below, Step, AtRest, OutOfService, OnTarget, Wound };

inline constexpr int statusCount = static_cast<int>(Status::Wound) + 1;

inline bool saysOutOfService(double statusSample) {
    return statusSample == static_cast<int>(Status::OutOfService);
}

/// Returns "FREE", "HI", "LO", "ABOVE", "BELOW", "STEP", "HOLD", "OOS", "ET" or "WOUND".
std::string_view statusWord(Status status);
std::optional<Status> parseStatus(std::string_view word);
/// Reads the usual words for a flag in a history: those of `parseFlag`, states such as "In service", and loop modes.
std::optional<bool> parseFlagState(std::string_view word);

} // namespace shadowpair
