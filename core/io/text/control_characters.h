#pragma once

#include <string_view>

namespace shadowpair {

/// Returns the length in bytes of the control character with which this UTF-8 text starts, or 0. U+0080 to U+009F
/// count, since terminals obey them too. A control character's last byte is its code.
constexpr std::size_t controlLength(std::string_view text) {
    const auto byte = [&](std::size_t at) { return at < text.size() ? static_cast<unsigned char>(text[at]) : ' '; };
    if (byte(0) == 0xC2)
        return byte(1) >= 0x80 && byte(1) <= 0x9F ? 2 : 0;
    return byte(0) < ' ' || byte(0) == 0x7F ? 1 : 0;
}

} // namespace shadowpair
