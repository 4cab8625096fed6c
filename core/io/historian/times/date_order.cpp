#include "core/io/historian/times/date_order.h"

#include <fmt/format.h>

namespace shadowpair::historian {
namespace {

std::optional<WrittenTime> firstAmbiguous(const RawTable& table) {
    for (const std::vector<WrittenTime>& times : table.times)
        if (const auto found = std::ranges::find_if(times, &WrittenTime::ambiguous); found != times.end())
            return *found;
    return std::nullopt;
}

/// How well the tables' rows follow one another in this reading: the wrong one jumps by a month at each midnight.
std::int64_t evenness(const std::vector<RawTable*>& tables, DateOrder order) {
    std::vector<Time> times;
    for (const RawTable* table : tables)
        for (const WrittenTime time : *std::ranges::max_element(table->times, {}, &std::vector<WrittenTime>::size))
            times.push_back(time.read(order));
    if (!std::ranges::is_sorted(times))
        std::ranges::sort(times);
    times.erase(std::ranges::unique(times).begin(), times.end());
    const Time usual = medianStep(times);
    Time longest = usual + usual / 2;
    for (std::size_t i = 1; i < times.size(); ++i)
        if (floorTo(times[i], oneDay) == floorTo(times[i - 1], oneDay))
            longest = std::max(longest, 2 * (times[i] - times[i - 1]));
    std::int64_t score = 0;
    for (std::size_t i = 1; i < times.size(); ++i)
        score += (times[i] - times[i - 1] == usual ? 1 : 0) + (times[i] - times[i - 1] <= longest ? 1 : 0);
    return score;
}

DateOrder orderByEvenness(const std::vector<RawTable*>& tables, WrittenTime example, Warnings& warnings) {
    const std::int64_t lead = evenness(tables, DateOrder::DayFirst) - evenness(tables, DateOrder::MonthFirst);
    if (lead != 0)
        return lead > 0 ? DateOrder::DayFirst : DateOrder::MonthFirst;
    const Time dayFirst = example.read(DateOrder::DayFirst);
    if (example.form() != DateForm::EitherDotted)
        throw DateOrderQuestion({tables.front()->file}, dayFirst, example.read(DateOrder::MonthFirst));
    warnings.push_back(fmt::format(
        "Dates with dots are read with the day first, as in {}. If the month is first, use --date-order mdy.",
        Clock().words(dayFirst)));
    return DateOrder::DayFirst;
}

} // namespace

std::optional<DateOrder> provenDateOrder(const RawTable& table) {
    const auto& [dayFirst, monthFirst] = table.notes.dateProofs;
    if (dayFirst && monthFirst)
        throw InputError(
            {table.file, std::max(dayFirst->line, monthFirst->line)},
            fmt::format("The file mixes dates with the day first ({}, line {}) and with the month first ({}, line {}). "
                        "Export it again with dates like 2026-01-31.",
                        inQuotes(dayFirst->text), dayFirst->line, inQuotes(monthFirst->text), monthFirst->line));
    if (!dayFirst && !monthFirst)
        return std::nullopt;
    return dayFirst ? DateOrder::DayFirst : DateOrder::MonthFirst;
}

void decideDateOrders(std::span<RawTable> tables, std::optional<DateOrder> given, Warnings& warnings) {
    std::set<DateOrder> proven;
    std::vector<RawTable*> open;
    std::optional<WrittenTime> example;
    for (RawTable& table : tables) {
        const auto own = provenDateOrder(table);
        if (table.dateOrder)
            continue;
        if (const auto& proof = table.notes.dateProofs[given == DateOrder::DayFirst ? 1 : 0]; given && proof)
            throw InputError({table.file, proof->line},
                             fmt::format("{} can't be read with the {} first. Change the date order, or leave it out.",
                                         inQuotes(proof->text), given == DateOrder::DayFirst ? "day" : "month"));
        table.dateOrder = given ? given : own;
        if (table.dateOrder) {
            proven.insert(*table.dateOrder);
        } else if (const auto ambiguous = firstAmbiguous(table)) {
            example = example.value_or(*ambiguous);
            open.push_back(&table);
        }
    }
    if (!example)
        return;
    const DateOrder order = proven.size() == 1 ? *proven.begin() : orderByEvenness(open, *example, warnings);
    for (RawTable* table : open)
        table->dateOrder = order;
}

} // namespace shadowpair::historian
