#pragma once

#include "core/history/history.h"
#include "core/io/historian/read_options.h"

namespace shadowpair {

/// A time that a user typed, in any form that a file may use, on a history's clock. Throws InputError.
Time parseUserTime(std::string_view text, const Clock& clock, const ReadOptions& options);

/// The last moment that a typed time covers, for the end of a period: a date means its whole day, and 08:00 its whole
/// minute. Throws InputError.
Time parseUserEndTime(std::string_view text, const Clock& clock, const ReadOptions& options);

/// The interval in force at that time. Throws InputError, naming the history's span, if it lies outside.
int intervalAtUserTime(std::string_view text, const History& history, const ReadOptions& options);

} // namespace shadowpair
