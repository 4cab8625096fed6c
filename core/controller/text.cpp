#include "core/controller/text.h"

#include <fast_float/fast_float.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace shadowpair {
namespace {

constexpr std::string_view noBreakSpace = "\xC2\xA0";
constexpr std::string_view narrowNoBreakSpace = "\xE2\x80\xAF";
constexpr std::string_view minusSign = "\xE2\x88\x92";

char lowerLetter(char letter) {
    return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
}

std::size_t editDistance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), std::size_t{0});
    for (const char letter : a) {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 1; j < row.size(); ++j) {
            const std::size_t replaced = diagonal + (lowerLetter(letter) == lowerLetter(b[j - 1]) ? 0 : 1);
            diagonal = row[j];
            row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
        }
    }
    return row.back();
}

std::optional<double> parsePlainNumber(std::string_view text, DecimalMark mark) {
    double value = 0;
    const fast_float::parse_options options{fast_float::chars_format::general, mark == DecimalMark::Point ? '.' : ','};
    const auto [end, error] = fast_float::from_chars_advanced(text.data(), text.data() + text.size(), value, options);
    if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value))
        return std::nullopt;
    return value;
}

void replaceEvery(std::string& text, std::string_view from, std::string_view to) {
    for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
        text.replace(at, from.size(), to);
}

/// Removes the marks between groups of three digits; false if they stand anywhere else.
bool removeGrouping(std::string& number, DecimalMark mark) {
    const std::size_t first = number.starts_with('-') ? 1 : 0;
    const std::size_t firstMark = number.find_first_of(mark == DecimalMark::Point ? ", '" : ". '");
    if (firstMark == std::string::npos)
        return true;
    const std::size_t end = std::min(number.find(mark == DecimalMark::Point ? '.' : ','), number.size());
    if (firstMark <= first || firstMark > first + 3 || firstMark > end || number[first] == '0' ||
        (end - firstMark) % 4 != 0)
        return false;
    const char grouping = number[firstMark];
    for (std::size_t at = firstMark; at < end; ++at)
        if ((at - firstMark) % 4 == 0 ? number[at] != grouping : number[at] < '0' || number[at] > '9')
            return false;
    for (std::size_t at = end; at > firstMark; at -= 4)
        number.erase(at - 4, 1);
    return true;
}

} // namespace

std::string_view trimmed(std::string_view text) {
    const auto blank = [](char letter) { return letter == ' ' || (letter >= '\t' && letter <= '\r'); };
    while (!text.empty() && (blank(text.front()) || text.starts_with(noBreakSpace)))
        text.remove_prefix(blank(text.front()) ? 1 : noBreakSpace.size());
    while (!text.empty() && (blank(text.back()) || text.ends_with(noBreakSpace)))
        text.remove_suffix(blank(text.back()) ? 1 : noBreakSpace.size());
    return text;
}

std::string lowerCase(std::string_view text) {
    std::string lower(text);
    std::ranges::transform(lower, lower.begin(), lowerLetter);
    return lower;
}

bool equalIgnoringCase(std::string_view a, std::string_view b) {
    return std::ranges::equal(a, b, {}, lowerLetter, lowerLetter);
}

std::vector<std::string> splitAtAny(std::string_view text, std::string_view separators) {
    std::vector<std::string> parts;
    while (!text.empty()) {
        const std::size_t end = std::min(text.find_first_of(separators), text.size());
        if (const auto part = trimmed(text.substr(0, end)); !part.empty())
            parts.emplace_back(part);
        text.remove_prefix(std::min(end + 1, text.size()));
    }
    return parts;
}

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
    return fmt::format("{}", fmt::join(parts, separator));
}

std::string listed(const std::vector<std::string>& items, std::size_t most) {
    if (items.size() < 2)
        return joined(items, "");
    const bool cut = items.size() > most + 1;
    const auto shown = static_cast<std::ptrdiff_t>(cut ? most : items.size() - 1);
    return joined({items.begin(), items.begin() + shown}, ", ") + " and " +
           (cut ? fmt::format("{} more", items.size() - most) : items.back());
}

std::string counted(std::int64_t number, std::string_view noun) {
    std::string digits = std::to_string(number);
    for (auto at = std::ssize(digits) - 3; at > (number < 0 ? 1 : 0); at -= 3)
        digits.insert(static_cast<std::size_t>(at), 1, ',');
    return noun.empty() ? digits : fmt::format("{} {}{}", digits, noun, number == 1 ? "" : "s");
}

std::string inQuotes(std::string_view text) {
    std::size_t end = 60;
    if (text.size() <= end)
        return fmt::format("\"{}\"", text);
    while (end > 0 && (static_cast<unsigned char>(text[end]) & 0xC0) == 0x80) // never inside a character
        --end;
    return fmt::format("\"{}…\"", text.substr(0, end));
}

std::string suggestion(std::string_view text, const std::vector<std::string>& candidates) {
    const std::string* nearest = nullptr;
    std::size_t least = std::min<std::size_t>(text.size() / 3 + 2, 5);
    for (const std::string& candidate : candidates) {
        if (text.size() > candidate.size() + least)
            continue;
        if (const std::size_t distance = editDistance(text, candidate); distance < least) {
            least = distance;
            nearest = &candidate;
        }
    }
    return nearest ? fmt::format(" Did you mean {}?", inQuotes(*nearest)) : "";
}

std::optional<double> parseNumber(std::string_view text, DecimalMark mark) {
    text = trimmed(text);
    if (text.starts_with('+') && !text.starts_with("+-"))
        text.remove_prefix(1);
    if (const auto plain = parsePlainNumber(text, mark))
        return plain;
    if (text.empty() || text.size() > 40 || text.back() < '0' || text.back() > '9')
        return std::nullopt;
    std::string number(text);
    replaceEvery(number, minusSign, "-");
    replaceEvery(number, noBreakSpace, " ");
    replaceEvery(number, narrowNoBreakSpace, " ");
    return removeGrouping(number, mark) ? parsePlainNumber(number, mark) : std::nullopt;
}

std::optional<DecimalMark> decimalMarkOf(std::string_view text) {
    const bool point = parseNumber(text, DecimalMark::Point).has_value();
    if (point == parseNumber(text, DecimalMark::Comma).has_value())
        return std::nullopt;
    return point ? DecimalMark::Point : DecimalMark::Comma;
}

DecimalMark typedMarkOf(std::string_view text) {
    return decimalMarkOf(text).value_or(text.find(',') != std::string_view::npos ? DecimalMark::Comma
                                                                                 : DecimalMark::Point);
}

std::optional<double> parseTypedNumber(std::string_view text) {
    return parseNumber(text, typedMarkOf(text));
}

std::optional<bool> parseFlag(std::string_view text) {
    const std::string word = lowerCase(trimmed(text));
    for (const char* yes : {"1", "true", "on", "yes", "y", "wahr", "vrai", "verdadero"})
        if (word == yes)
            return true;
    for (const char* no : {"0", "false", "off", "no", "n", "falsch", "faux", "falso"})
        if (word == no)
            return false;
    return std::nullopt;
}

std::string formatNumber(double value, int digits) {
    if (std::isnan(value))
        return "?";
    if (std::isinf(value))
        return value > 0 ? "∞" : "-∞";
    if (value == 0)
        return "0";
    const double size = std::abs(value);
    if (size >= std::pow(10, digits) - 0.5 && size < 1e9)
        return fmt::format("{:.0f}", value);
    std::string text = fmt::format("{:.{}g}", value, digits);
    replaceEvery(text, "e-0", "e-");
    replaceEvery(text, "e+0", "e");
    replaceEvery(text, "e+", "e");
    return text;
}

std::string exactNumber(double value) {
    return fmt::format("{}", value == 0 ? 0.0 : value);
}

std::string formatPercent(double percent) {
    if (percent == 0 || percent == 100)
        return fmt::format("{:.0f}%", percent);
    if (percent >= 1 && percent < 99.95)
        return fmt::format("{:.1f}%", percent);
    const double rest = percent < 1 ? percent : 100 - percent;
    const int decimals = std::clamp(static_cast<int>(-std::floor(std::log10(rest))), 2, 8);
    return fmt::format("{:.{}f}%", percent, decimals);
}

std::string withUnit(double value, std::string_view unit, int digits) {
    return unit.empty() ? formatNumber(value, digits) : fmt::format("{} {}", formatNumber(value, digits), unit);
}

} // namespace shadowpair
