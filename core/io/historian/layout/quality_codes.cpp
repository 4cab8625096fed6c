#include "core/io/historian/layout/quality_codes.h"

#include "core/controller/text.h"
#include "core/io/historian/layout/vocabulary.h"

#include <algorithm>
#include <charconv>
#include <set>

namespace shadowpair::historian {
namespace {

/// Reads a code of up to 32 bits, in decimal or after "0x".
std::optional<std::int64_t> numberOfCode(std::string_view code) {
    const bool hexadecimal = code.starts_with("0x") || code.starts_with("0X");
    code.remove_prefix(hexadecimal ? 2 : 0);
    std::int64_t number = 0;
    const auto [end, error] = std::from_chars(code.data(), code.data() + code.size(), number, hexadecimal ? 16 : 10);
    const bool whole = error == std::errc() && end == code.data() + code.size();
    return whole && number >= -0x8000'0000LL && number <= 0xFFFF'FFFFLL ? std::optional(number) : std::nullopt;
}

/// In OPC UA the top two bits are the severity, which is 0 for good. Some tools write the code with a sign.
bool isUaFailure(std::int64_t code) {
    return code >= 0x4000'0000 || code <= -0x4000'0000;
}

/// In OPC DA the low byte is 192 for good and 216 for overridden, plus two bits that tell of limits.
bool isDaSuccess(std::int64_t code) {
    return code > 0 && ((code & 0xFC) == 192 || (code & 0xFC) == 216);
}

} // namespace

QualityScheme::Family QualityScheme::familyOf(const QualityCounts& counts) {
    std::set<std::int64_t> codes;
    for (const auto& entry : counts)
        if (const auto number = numberOfCode(entry.first))
            codes.insert(*number);
    const auto allAmong = [&](const std::set<std::int64_t>& known) { return std::ranges::includes(known, codes); };
    if (std::ranges::any_of(codes, isUaFailure))
        return Family::OpcUa;
    if (std::ranges::any_of(codes, isDaSuccess))
        return Family::OpcDa;
    if (codes.contains(100) && allAmong({-1, 0, 100}))
        return Family::Phd;
    // By themselves 0 and 1 tell nothing, since other systems write 1 for good.
    return (codes.contains(16) || codes.contains(133)) && allAmong({0, 1, 16, 133}) ? Family::Wonderware
                                                                                    : Family::Unknown;
}

QualityScheme::QualityScheme(const QualityCounts& counts, std::map<std::string, bool> stated)
    : m_stated(std::move(stated)), m_family(familyOf(counts)) {
    // Where good samples are called so in words, any other word is something less.
    const bool saysGood =
        std::ranges::any_of(counts, [](const auto& entry) { return qualityOfWord(entry.first) == true; });
    std::int64_t most = 0;
    for (const auto& [code, samples] : counts)
        if (samples > most && knownMeaning(code).value_or(!saysGood || numberOfCode(code).has_value())) {
            most = samples;
            m_commonest = code;
        }
}

std::optional<bool> QualityScheme::knownMeaning(const std::string& code) const {
    for (const auto& [stated, good] : m_stated)
        if (equalIgnoringCase(stated, code))
            return good;
    const auto number = numberOfCode(code);
    if (!number)
        return isFailureText(code) ? false : qualityOfWord(code);
    switch (m_family) {
    // Wonderware's details add 44, 150 and 151 to OPC's codes, for good first values.
    case Family::OpcDa:
        return (*number > 0 && (*number & 0xC0) == 0xC0) || *number == 44 || *number == 150 || *number == 151;
    case Family::OpcUa: return !isUaFailure(*number);
    case Family::Phd: return *number > 0;
    case Family::Wonderware: return *number == 0 || *number == 133;
    case Family::Unknown: break;
    }
    return std::nullopt;
}

} // namespace shadowpair::historian
