#pragma once

// Text and numbers, never by the system's locale.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace shadowpair {

/// Without blanks at either end, no-break spaces included.
std::string_view trimmed(std::string_view text);
/// Only A to Z change, so any other script passes through.
std::string lowerCase(std::string_view text);
bool equalIgnoringCase(std::string_view a, std::string_view b);
/// The trimmed, non-empty parts.
std::vector<std::string> splitAtAny(std::string_view text, std::string_view separators);

std::string joined(const std::vector<std::string>& parts, std::string_view separator);
/// "a", "a and b", "a, b and c"; past `most` items, "a, b and 7 more".
std::string listed(const std::vector<std::string>& items, std::size_t most = 6);
/// "1 limit", "12,345 limits"
std::string counted(std::int64_t number, std::string_view noun);
/// In quotes, and cut short if it is too long for a message.
std::string inQuotes(std::string_view text);
/// ` Did you mean "x"?` for the candidate a few typing slips away, else nothing.
std::string suggestion(std::string_view text, const std::vector<std::string>& candidates);

enum class DecimalMark : std::uint8_t { Point, Comma };

/// A finite number that fills the text. Digits grouped in threes by the other mark, a space or ' are understood.
std::optional<double> parseNumber(std::string_view text, DecimalMark mark = DecimalMark::Point);
/// The mark that a number must be written with; nothing for "12", "1,234" or a word.
std::optional<DecimalMark> decimalMarkOf(std::string_view text);
/// A number as a person types it, with either mark. "1,234" is taken with a decimal comma.
std::optional<double> parseTypedNumber(std::string_view text);
/// The mark that a person meant.
DecimalMark typedMarkOf(std::string_view text);
/// 1, 0, true, false, on, off, yes, no, y or n, in any case; or a German, French or Spanish spreadsheet's true or
/// false.
std::optional<bool> parseFlag(std::string_view text);

/// For people: `digits` significant digits, but every digit of a whole part below a billion. Unknown is "?".
std::string formatNumber(double value, int digits = 4);
/// The shortest text that reads back as the same double.
std::string exactNumber(double value);
/// "99.4%", "0.52%", "0.001%". Only none and all read as 0% and 100%.
std::string formatPercent(double percent);
/// "2.1 MBPD", or the number alone.
std::string withUnit(double value, std::string_view unit, int digits = 4);

} // namespace shadowpair
