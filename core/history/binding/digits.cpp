#include "core/history/binding/digits.h"

#include "core/optimizer/tolerances.h"

#include <fmt/format.h>

#include <array>
#include <charconv>

namespace shadowpair::history {
namespace {

constexpr int fewestDigits = 4; // coarser targets can't be compared with their limits one by one
constexpr int mostDigits = 6;

/// Returns the digits to assume for a target with too few values of its own, or 0 if the targets count as exact.
int digitsInCommon(const History& history, std::span<const Digits> digits) {
    constexpr int enoughToTell = 30;
    std::vector<int> told;
    Digits all;
    for (int i = 0; i < count(digits); ++i)
        if (history.channels[i].signal.field == Field::Target) {
            all.significant = std::max(all.significant, digits[i].significant);
            all.distinct += digits[i].distinct;
            if (digits[i].telling())
                told.push_back(digits[i].significant);
        }
    if (told.empty())
        return all.distinct >= enoughToTell ? all.significant : 0;
    return std::ranges::max(told);
}

/// Returns the relative size of half a unit in the last of this many digits, at its largest.
double toleranceOf(int digits) {
    return 5 * std::pow(10.0, -digits);
}

} // namespace

double Digits::rounding() const {
    const int firstPlace = largest > 0 ? static_cast<int>(std::floor(std::log10(largest))) : 0;
    const double half = 0.5 * std::pow(10.0, std::max(-decimals, firstPlace + 1 - significant));
    return std::max(half, tolerance::singlePrecision * largest);
}

Digits digitsOf(const Series& samples) {
    constexpr int rowsLookedAt = 200;
    std::vector<double> seen;
    for (int row = 0; row < samples.size(); row += samples.size() / rowsLookedAt + 1)
        if (const double sample = samples[row]; std::isfinite(sample) && sample != 0)
            seen.push_back(std::abs(sample));
    std::ranges::sort(seen);
    seen.erase(std::ranges::unique(seen).begin(), seen.end());
    Digits digits{.decimals = seen.empty() ? 0 : std::numeric_limits<int>::min(),
                  .distinct = count(seen),
                  .largest = seen.empty() ? 0 : seen.back()};
    for (const double size : seen) {
        std::array<char, 32> text{};
        char* end = std::to_chars(text.data(), text.data() + text.size(), size, std::chars_format::scientific).ptr;
        char* mark = std::find(text.data(), end, 'e');
        const auto significant =
            static_cast<int>(std::count_if(text.data(), mark, [](char letter) { return letter >= '0'; }));
        int exponent = 0;
        std::from_chars(mark + (mark[1] == '+' ? 2 : 1), end, exponent);
        digits.significant = std::max(digits.significant, significant);
        digits.decimals = std::max(digits.decimals, significant - 1 - exponent);
    }
    return digits;
}

bool isCoarselyRounded(const History& history) {
    int telling = 0;
    int coarse = 0;
    for (const Channel& channel : history.channels)
        if (channel.signal.field == Field::Target)
            if (const Digits digits = digitsOf(channel.samples); digits.telling()) {
                ++telling;
                coarse += digits.significant < mostDigits ? 1 : 0;
            }
    return coarse > 0 && 10 * coarse >= telling;
}

void chooseTolerances(History& history, const TagMap& map) {
    std::vector<Digits> digits(history.channels.size());
    for (int i = 0; !map.tolerance && i < count(digits); ++i)
        if (history.channels[i].signal.field == Field::Target)
            digits[i] = digitsOf(history.channels[i].samples);
    const int common = digitsInCommon(history, digits);
    history.tolerance = map.tolerance.value_or(tolerance::recordedTarget);
    std::map<int, std::vector<std::string>> tagsByDigits;
    for (int i = 0; i < count(digits); ++i) {
        Channel& channel = history.channels[i];
        if (const auto stated = map.precisions.find(channel.tag); stated != map.precisions.end())
            channel.precision = stated->second;
        if (channel.signal.field != Field::Target)
            continue;
        const int own = digits[i].telling() ? digits[i].significant : std::max(common, digits[i].significant);
        channel.tolerance = map.tolerance.value_or(tolerance::recordedTarget);
        if (const auto stated = map.tolerances.find(channel.tag); stated != map.tolerances.end()) {
            channel.tolerance = stated->second;
        } else if (common > 0 && own >= fewestDigits && own <= mostDigits) {
            channel.tolerance = toleranceOf(own);
            tagsByDigits[own].push_back(channel.tag);
        }
        history.tolerance = std::max(history.tolerance, channel.tolerance);
    }
    if (tagsByDigits.empty())
        return;
    const auto& [fewest, tags] = *tagsByDigits.begin();
    const bool all = count(tags) == std::ranges::count(history.channels, Field::Target,
                                                       [](const Channel& each) { return each.signal.field; });
    history.warnings.push_back(fmt::format(
        "{} only {} digits, so one within a relative {} of a limit counts as at it.",
        all ? "Targets have"
            : (tags.size() > 1 ? fmt::format("{}, such as {}, have", counted(count(tags), "target"), tags.front())
                               : tags.front() + " has"),
        fewest, formatNumber(toleranceOf(fewest))));
}

} // namespace shadowpair::history
