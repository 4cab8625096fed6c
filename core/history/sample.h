#pragma once

// A sample is a double. One that is not a number is a NaN that carries the index of a text: the word that stood in
// the cell, or the reason why it is bad. So a column stays a plain array, and a bad sample can never pass for a value.

#include <bit>
#include <cmath>
#include <cstdint>
#include <deque>
#include <mutex>
#include <string>
#include <unordered_map>

namespace shadowpair {

inline constexpr double textSample(std::uint32_t index) {
    return std::bit_cast<double>(0x7FF8'0000'0000'0000ULL | index);
}
inline std::uint32_t textIndex(double sample) {
    return static_cast<std::uint32_t>(std::bit_cast<std::uint64_t>(sample));
}
/// Compares the bits, so that two samples with the same text are equal, as they are not under ==.
inline bool sameSample(double a, double b) {
    return std::bit_cast<std::uint64_t>(a) == std::bit_cast<std::uint64_t>(b);
}

inline constexpr double emptySample = textSample(0);
inline constexpr double noSampleYet = textSample(1);
inline constexpr double staleSample = textSample(2);

/// The texts that samples refer to. Any thread may use it.
class SampleTexts {
public:
    SampleTexts();

    /// Returns the sample that stands for a text. Past 10,000 different texts, new ones all become "other text".
    double sampleOf(const std::string& text);
    const std::string& textOf(double sample) const;

private:
    mutable std::mutex m_mutex;
    std::deque<std::string> m_texts;
    std::unordered_map<std::string, double> m_samples;
};

} // namespace shadowpair
