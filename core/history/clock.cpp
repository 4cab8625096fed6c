#include "core/history/clock.h"

#include "core/controller/text.h"

#include <fmt/format.h>

#include <array>
#include <chrono>

namespace shadowpair {
namespace {

struct CivilTime {
    int year;
    unsigned month, day;
    Time hour, minute, second, millisecond;
};

CivilTime civil(Time time) {
    const Time midnight = floorTo(time, oneDay);
    const std::chrono::year_month_day date{std::chrono::sys_days(std::chrono::days(midnight / oneDay))};
    const Time rest = time - midnight;
    return {static_cast<int>(date.year()),
            static_cast<unsigned>(date.month()),
            static_cast<unsigned>(date.day()),
            rest / oneHour,
            rest / oneMinute % 60,
            rest / oneSecond % 60,
            rest % oneSecond};
}

} // namespace

Time Clock::written(Time time) const {
    for (const Time hour : repeatedHours)
        if (time >= hour + oneHour)
            time -= oneHour;
    return time;
}

Time Clock::fromWritten(Time writtenTime, bool secondPass) const {
    Time time = writtenTime;
    for (const Time hour : repeatedHours)
        if (writtenTime >= hour + (secondPass ? 0 : oneHour))
            time += oneHour;
    return time;
}

std::string Clock::iso(Time time) const {
    const CivilTime at = civil(written(time));
    return fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}{}{}", at.year, at.month, at.day, at.hour, at.minute,
                       at.second, at.millisecond != 0 ? fmt::format(".{:03}", at.millisecond) : "", utc ? "Z" : "");
}

std::string Clock::words(Time time) const {
    constexpr std::array months{"Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
    const CivilTime at = civil(written(time));
    return fmt::format("{} {} {} {:02}:{:02}{}", at.day, months[at.month - 1], at.year, at.hour, at.minute,
                       at.second != 0 ? fmt::format(":{:02}", at.second) : "");
}

std::string durationWords(Time duration) {
    const auto in = [&](Time unit) {
        return formatNumber(static_cast<double>(duration) / static_cast<double>(unit), 2);
    };
    if (duration < oneMinute)
        return in(oneSecond) + " s";
    if (duration < 2 * oneHour)
        return in(oneMinute) + " min";
    return duration < 2 * oneDay ? in(oneHour) + " h" : in(oneDay) + " days";
}

} // namespace shadowpair
