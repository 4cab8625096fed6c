#include "core/io/historian/time_text.h"

#include "core/io/historian/local_time.h"
#include "core/io/historian/times/written_time.h"

#include <fmt/format.h>

namespace shadowpair {

using namespace historian;

Time parseUserTime(std::string_view text, const Clock& clock, const ReadOptions& options) {
    const auto written = parseWrittenTime(trimmed(text));
    if (!written)
        throw InputError(fmt::format("{} is not a time. Write it like 2026-01-31 08:00.", inQuotes(text)));
    if (written->form() == DateForm::Either && !options.dateOrder)
        throw DateOrderQuestion({}, written->read(DateOrder::DayFirst), written->read(DateOrder::MonthFirst));
    const Time time = written->read(options.dateOrder.value_or(DateOrder::DayFirst));
    if (written->zoned() && !clock.utc)
        throw InputError(fmt::format("{} has a zone, but the history's is not known. Leave the zone out, or name the "
                                     "history's with --timezone.",
                                     inQuotes(text)));
    if (!clock.utc)
        return clock.fromWritten(time);
    return written->zoned() || options.timeZone.empty() ? time : Zone(options.timeZone).toUtc(time, false);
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
