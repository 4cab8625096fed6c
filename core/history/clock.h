#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

namespace shadowpair {

/// Milliseconds since 1970 on a scale that never runs backwards.
using Time = std::int64_t;

inline constexpr Time oneSecond = 1000;
inline constexpr Time oneMinute = 60 * oneSecond;
inline constexpr Time oneHour = 60 * oneMinute;
inline constexpr Time oneDay = 24 * oneHour;

/// Rounds toward the past, before 1970 too.
inline Time floorTo(Time time, Time step) {
    return time - ((time % step) + step) % step;
}

/// How a history's times relate to what its files say.
///
/// With a known zone they are UTC. Otherwise they are the times as written, plus an hour for each autumn clock
/// change passed, so that both passes of the repeated hour are kept and stay in order.
struct Clock {
    bool utc = false;
    std::vector<Time> repeatedHours; ///< the start of each, as written, ascending

    /// Returns the time as the files write it.
    Time written(Time time) const;
    /// Inverts `written`. A time in a repeated hour is taken as its first pass, unless `secondPass` is set.
    Time fromWritten(Time writtenTime, bool secondPass = false) const;
    /// Formats as "2026-01-01T00:00:00Z", without the Z if the zone is not known, and with any milliseconds.
    std::string iso(Time time) const;
    /// Formats as "12 Mar 2026 02:14", with seconds if there are any.
    std::string words(Time time) const;
};

/// Formats as "45 s", "12 min", "3.5 h" or "200 days".
std::string durationWords(Time duration);

/// Consecutive intervals, by index.
struct Period {
    int first = 0;
    int end = 0; ///< one past the last

    int length() const { return end - first; }
    bool contains(int interval) const { return interval >= first && interval < end; }
    bool operator==(const Period&) const = default;
};

inline Period overlap(Period a, Period b) {
    const int first = std::max(a.first, b.first);
    return {first, std::max(first, std::min(a.end, b.end))};
}

/// Appends a period that starts no earlier than the last one, and joins the two if they touch.
inline void appendPeriod(std::vector<Period>& periods, Period period) {
    if (!periods.empty() && periods.back().end >= period.first)
        periods.back().end = std::max(periods.back().end, period.end);
    else
        periods.push_back(period);
}

} // namespace shadowpair
