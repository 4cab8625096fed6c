#pragma once

// Times as files write them, before the order of day and month or the zone is decided.

#include "core/io/historian/read_options.h"

#include <bit>

namespace shadowpair::historian {

/// What a date says of the order of day and month.
enum class DateForm : std::uint8_t {
    Plain,      ///< the order doesn't matter: the year is first, the month is named, or the two are equal
    DayFirst,   ///< the date can be read only with the day first
    MonthFirst, ///< the date can be read only with the month first
    Either,
    EitherDotted,
};

/// A time is packed into eight bytes, since a long file has tens of millions.
class WrittenTime {
public:
    /// A date that may be either is given as day first.
    WrittenTime(Time time, DateForm form, std::optional<int> zoneMinutes = {})
        : m_time(time),
          m_zoneMinutes(zoneMinutes.value_or(0)),
          m_zoned(zoneMinutes ? 1 : 0),
          m_form(static_cast<unsigned>(form) & 7U) {}

    DateForm form() const { return static_cast<DateForm>(m_form); }
    bool ambiguous() const { return form() >= DateForm::Either; }
    bool zoned() const { return m_zoned != 0; }
    /// Returns UTC if the time has a zone, and otherwise the time as written.
    Time read(DateOrder order) const {
        return (order == DateOrder::MonthFirst && ambiguous() ? swapped() : m_time) + (m_nextDay != 0 ? oneDay : 0) -
               m_zoneMinutes * oneMinute;
    }

    /// This day, at the time and in the zone of a time on the first day of 1970.
    WrittenTime at(WrittenTime clock) const;

    /// Returns the time so much later on the same day.
    WrittenTime later(Time by) const {
        WrittenTime time = *this;
        time.m_time += by;
        return time;
    }

    /// Returns the time in this zone, unless it has its own.
    WrittenTime inZone(int minutes) const {
        WrittenTime time = *this;
        time.m_zoneMinutes = zoned() ? m_zoneMinutes : minutes;
        time.m_zoned = 1;
        return time;
    }

    bool operator==(const WrittenTime& other) const {
        return std::bit_cast<std::uint64_t>(*this) == std::bit_cast<std::uint64_t>(other);
    }

private:
    Time swapped() const;

    std::int64_t m_time : 47;
    std::int64_t m_zoneMinutes : 12;
    std::uint64_t m_nextDay : 1 = 0; ///< 24:00, whose day can't be added until day and month are decided
    std::uint64_t m_zoned : 1;
    std::uint64_t m_form : 3;
};

/// No smaller number is a time. It is the serial date of 1 January 1970.
inline constexpr double leastNumericTime = 25'569;

/// Parses a date with or without a time of day, a spreadsheet's serial date, or seconds or milliseconds since 1970.
std::optional<WrittenTime> parseWrittenTime(std::string_view text, bool serialsFrom1904 = false);
/// Parses a date and a time of day from two cells. The time of day may be a fraction of a day.
std::optional<WrittenTime> parseWrittenTime(std::string_view date, std::string_view timeOfDay, bool serialsFrom1904);
/// Rewrites a date such as "26-03-01" as "2026-03-01", and returns any other text as it is.
std::string withYearFirst(std::string_view text);
/// Whether the text is a time such as "8:05" or "08:05:00 PM".
bool isTimeOfDay(std::string_view text);

} // namespace shadowpair::historian
