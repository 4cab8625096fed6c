#pragma once

// These functions read and write text and numbers, and never depend on the system's locale.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace shadowpair {

/// Removes blanks, including no-break spaces, from both ends.
std::string_view trimmed(std::string_view text);
/// Only A to Z change, so any other script passes through.
std::string lowerCase(std::string_view text);
bool equalIgnoringCase(std::string_view a, std::string_view b);
/// Returns the parts that are not empty, trimmed.
std::vector<std::string> splitAtAny(std::string_view text, std::string_view separators);

std::string joined(const std::vector<std::string>& parts, std::string_view separator);
/// Returns "a", "a and b" or "a, b and c". Past `most` items it returns a text such as "a, b and 7 more".
std::string listed(const std::vector<std::string>& items, std::size_t most = 6);
/// Returns a text such as "1 limit" or "12,345 limits".
std::string counted(std::int64_t number, std::string_view noun);
/// Puts the text in quotes, and cuts it short if it is too long for a message.
std::string inQuotes(std::string_view text);
/// Returns ` Did you mean "x"?` if a candidate is only a few typing slips away, and otherwise nothing.
std::string suggestion(std::string_view text, const std::vector<std::string>& candidates);

enum class DecimalMark : std::uint8_t { Point, Comma };

/// Reads a finite number that fills the text. Digits may be grouped in threes by the other mark, a space or '.
std::optional<double> parseNumber(std::string_view text, DecimalMark mark = DecimalMark::Point);
/// Returns the only mark with which the text is a number, or nothing for "12", "1,234" or a word.
std::optional<DecimalMark> decimalMarkOf(std::string_view text);
/// Reads a number as a person types it, with either mark. "1,234" is taken with a decimal comma.
std::optional<double> parseTypedNumber(std::string_view text);
/// Returns the mark that a person meant by a typed number.
DecimalMark typedMarkOf(std::string_view text);
/// Reads 1, 0, true, false, on, off, yes, no, y or n, or the German, French or Spanish true or false, in any case.
std::optional<bool> parseFlag(std::string_view text);

/// Writes `digits` significant digits, but every digit of a whole part below a billion. An unknown value is "?".
std::string formatNumber(double value, int digits = 4);
/// Returns the shortest text that reads back as the same double.
std::string exactNumber(double value);
/// Returns a text such as "99.4%", "0.52%" or "0.001%". Only exactly 0 and 100 read as 0% and 100%.
std::string formatPercent(double percent);
/// Returns a text such as "2.1 MBPD", or the number alone if there is no unit.
std::string withUnit(double value, std::string_view unit, int digits = 4);

} // namespace shadowpair
