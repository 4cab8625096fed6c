#pragma once

// Ways to write a sample as a whole number, from which it comes back bit for bit.

#include "core/history/sample.h"

#include <array>
#include <cfloat>
#include <optional>

namespace shadowpair::historian {

/// Codings below this one are whole numbers of so many decimal places. This one is a float's bits.
inline constexpr int floatCoding = 16;
inline constexpr std::array<double, floatCoding> decimalScales{1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                               1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};

inline double sampleOfCode(std::uint64_t code, int coding) {
    if (coding == floatCoding)
        return std::bit_cast<float>(static_cast<std::uint32_t>(code));
    return static_cast<double>(static_cast<std::int64_t>(code)) / decimalScales[coding];
}

inline std::optional<std::uint64_t> codeOfSample(double sample, int coding) {
    const bool single = coding == floatCoding;
    const double scaled = single ? sample : sample * decimalScales[coding];
    if (std::isnan(scaled) || std::abs(scaled) > (single ? FLT_MAX : 0x1p53))
        return std::nullopt;
    const std::uint64_t code = single ? std::bit_cast<std::uint32_t>(static_cast<float>(sample))
                                      : static_cast<std::uint64_t>(std::llround(scaled));
    return sameSample(sampleOfCode(code, coding), sample) ? std::optional(code) : std::nullopt;
}

} // namespace shadowpair::historian
