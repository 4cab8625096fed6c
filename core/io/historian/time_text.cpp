#include "core/io/historian/time_text.h"

#include "core/io/historian/local_time.h"
#include "core/io/historian/times/written_time.h"

#include <QRegularExpression>
#include <fmt/format.h>

namespace shadowpair {

using namespace historian;

namespace {

/// Returns the length of the last unit that a typed time gives.
Time precisionOfTyped(std::string_view text) {
    const QString typed = QString::fromUtf8(text.data(), std::ssize(text)).toLower();
    const auto has = [&](const char* form) { return typed.contains(QRegularExpression(form)); };
    if (has(R"(\d:\d\d:\d\d[.,:]\d|^\d{5}[.,]|^\d{13}$)"))
        return 1;
    if (has(R"(\d:\d\d:\d\d|[ t]\d{6}|^\d{10}$|^\d{14}|[ t]\d\d?\.\d\d\.\d\d$)"))
        return oneSecond;
    if (has(R"(\d:\d\d|^[\d-]{8,10}[ t]\d{4}|^\d{12}|[ t]\d\d?\.\d\d$)"))
        return oneMinute;
    return has(R"(\d\W*[ap]\.? ?m\b)") ? oneHour : oneDay;
}

/// `later` is added to the time as written, since a local day may have 23 or 25 hours.
Time typedTimeOnClock(std::string_view text, Time later, const Clock& clock, const ReadOptions& options) {
    const bool yearFirst = options.dateOrder == DateOrder::YearFirst;
    const auto written = parseWrittenTime(yearFirst ? withYearFirst(trimmed(text)) : std::string(trimmed(text)));
    if (!written)
        throw InputError(fmt::format("{} is not a time. Write it like 2026-01-31 08:00.", inQuotes(text)));
    if (written->form() == DateForm::Either && (!options.dateOrder || yearFirst))
        throw DateOrderQuestion({}, written->read(DateOrder::DayFirst), written->read(DateOrder::MonthFirst));
    const Time time = written->read(options.dateOrder.value_or(DateOrder::DayFirst)) + later;
    if (written->zoned() && !clock.utc)
        throw InputError(fmt::format("{} has a zone, but the history's is not known. Leave the zone out, or name the "
                                     "history's with --timezone.",
                                     inQuotes(text)));
    if (!clock.utc)
        return clock.fromWritten(time);
    return written->zoned() || options.timeZone.empty() ? time : Zone(options.timeZone).toUtc(time, false);
}

} // namespace

Time parseUserTime(std::string_view text, const Clock& clock, const ReadOptions& options) {
    return typedTimeOnClock(text, 0, clock, options);
}

Time parseUserEndTime(std::string_view text, const Clock& clock, const ReadOptions& options) {
    return typedTimeOnClock(text, precisionOfTyped(trimmed(text)) - 1, clock, options);
}

int intervalAtUserTime(std::string_view text, const History& history, const ReadOptions& options) {
    const Time first = history.time(0);
    const Time last = history.time(history.size() - 1);
    const auto within = [&](Time time) { return time >= first && time < last + history.step; };
    Time time = 0;
    try {
        time = parseUserTime(text, history.clock, options);
    } catch (const DateOrderQuestion&) {
        const Time dayFirst =
            parseUserTime(text, history.clock, {.dateOrder = DateOrder::DayFirst, .timeZone = options.timeZone});
        const Time monthFirst =
            parseUserTime(text, history.clock, {.dateOrder = DateOrder::MonthFirst, .timeZone = options.timeZone});
        if (within(dayFirst) && within(monthFirst))
            throw;
        time = within(dayFirst) ? dayFirst : monthFirst;
    }
    if (!within(time))
        throw InputError(fmt::format("{} lies outside the history, which runs from {} to {}.", inQuotes(text),
                                     history.clock.iso(first), history.clock.iso(last)));
    return history.intervalAt(time);
}

} // namespace shadowpair
