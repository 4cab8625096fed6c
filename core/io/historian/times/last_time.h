#pragma once

#include "core/io/historian/times/written_time.h"

#include <array>
#include <cstring>
#include <span>

namespace shadowpair::historian {

/// Two digits of a time of day, which can take any value below `end` without changing how the rest is read.
struct ClockField {
    const char* digits = nullptr; ///< null if the time has no such field
    unsigned end = 0;
    Time unit = 0;
};

using ClockFields = std::array<ClockField, 3>;

/// The time that was scanned last. The next nearly always differs from it only in its hour, minute or second, and can
/// then be read in a tenth of the time.
class LastTime {
public:
    /// `parseWrittenTime` keeps this one up to date.
    static LastTime& ofThisThread();

    void keep(std::string_view text, WrittenTime time, const ClockFields& fields);

    /// Returns false if the text differs in anything else.
    bool read(std::string_view text, WrittenTime& time) const {
        if (text.size() != m_length || text.size() < sizeof(Word))
            return false;
        const auto differsAt = [&](std::size_t offset) {
            return (wordAt(&text[offset]) ^ wordAt(&m_text[offset])) & wordAt(&m_fixed[offset]);
        };
        Word differences = differsAt(m_length - sizeof(Word));
        for (std::size_t offset = 0; offset + sizeof(Word) < m_length; offset += sizeof(Word))
            differences |= differsAt(offset);
        Time sum = 0;
        for (const auto& [offset, end, unit] : std::span(m_fields).first(m_fieldCount)) {
            const unsigned value = valueOf(&text[offset]);
            differences |= value < end ? 0 : 1;
            sum += value * unit;
        }
        if (differences == 0)
            time = m_withFieldsAtZero.later(sum);
        return differences == 0;
    }

private:
    using Word = std::uint64_t;
    using Bytes = std::array<char, 64>;

    struct Field {
        std::size_t offset = 0;
        unsigned end = 0;
        Time unit = 0;
    };

    static Word wordAt(const char* bytes) {
        Word word = 0;
        std::memcpy(&word, bytes, sizeof word);
        return word;
    }
    /// Returns more than 99 unless both are digits.
    static unsigned valueOf(const char* digits) {
        const auto tens = static_cast<unsigned char>(digits[0] - '0');
        const auto ones = static_cast<unsigned char>(digits[1] - '0');
        return ones > 9 ? 100 : 10U * tens + ones;
    }

    Bytes m_text{};
    Bytes m_fixed{}; ///< all ones, but for the fields' digits
    std::size_t m_length = 0;
    std::array<Field, 3> m_fields{};
    std::size_t m_fieldCount = 0;
    WrittenTime m_withFieldsAtZero{0, DateForm::Plain};
};

} // namespace shadowpair::historian
