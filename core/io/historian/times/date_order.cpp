#include "core/io/historian/times/date_order.h"

#include <QRegularExpression>
#include <fmt/format.h>

namespace shadowpair::historian {
namespace {

std::optional<WrittenTime> firstAmbiguous(const RawTable& table) {
    for (const WrittenTimes& times : table.times)
        if (const auto found = std::ranges::find_if(*times, &WrittenTime::ambiguous); found != times->end())
            return *found;
    return std::nullopt;
}

/// How well the tables' rows follow one another in this reading: the wrong one jumps by a month at each midnight.
std::int64_t evenness(const std::vector<RawTable*>& tables, DateOrder order) {
    std::vector<Time> times;
    std::set<WrittenTimes> taken;
    for (const RawTable* table : tables)
        if (const WrittenTimes longest = std::ranges::max(table->times, {}, &std::vector<WrittenTime>::size);
            taken.insert(longest).second)
            for (const WrittenTime time : *longest)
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

/// Tables whose dates are spelt alike, and so are likely to come from one program.
struct Spelling {
    std::set<DateOrder> proven;
    std::vector<RawTable*> open;
    std::optional<WrittenTime> example; ///< the first date of an open table that could be either
};

bool hasDottedDates(const RawTable& table) {
    static const QRegularExpression dotted(R"(\d\.\d\d?\.\d)");
    return std::ranges::any_of(table.notes.dateProofs, [](const auto& proof) {
        return proof && QString::fromStdString(proof->text).contains(dotted);
    });
}

/// The first and last times of a table's first column, with the step between its first two.
struct Span {
    Time first = 0;
    Time last = 0;
    Time step = 0;

    bool follows(const Span& earlier) const { return first > earlier.last && first - earlier.last <= 2 * step; }
    bool touches(const Span& other) const {
        return follows(other) || other.follows(*this) || (first <= other.last && other.first <= last);
    }
};

std::optional<Span> spanOf(const RawTable& table, DateOrder order) {
    if (table.times.empty() || table.times.front()->size() < 2)
        return std::nullopt;
    const std::vector<WrittenTime>& times = *table.times.front();
    const Time front = times.front().read(order);
    const Time back = times.back().read(order);
    return Span{std::min(front, back), std::max(front, back), std::abs(times[1].read(order) - front)};
}

/// One file of a series may have been saved again with the other order. It then stands alone, while the series has a
/// gap that it fills exactly in that other order.
void turnStrays(std::span<RawTable> tables, std::span<RawTable* const> open) {
    std::vector<std::pair<const RawTable*, Span>> spans;
    for (const RawTable& table : tables)
        if (const auto span = spanOf(table, table.dateOrder.value_or(DateOrder::DayFirst)))
            spans.emplace_back(&table, *span);
    for (RawTable* table : open) {
        const auto anyOther = [&](const auto& test) {
            return std::ranges::any_of(spans,
                                       [&](const auto& entry) { return entry.first != table && test(entry.second); });
        };
        const DateOrder other = table->dateOrder == DateOrder::DayFirst ? DateOrder::MonthFirst : DateOrder::DayFirst;
        const auto own = spanOf(*table, table->dateOrder.value_or(DateOrder::DayFirst));
        const auto turned = spanOf(*table, other);
        if (!own || !turned || anyOther([&](const Span& span) { return own->touches(span); }) ||
            !anyOther([&](const Span& span) { return turned->follows(span); }) ||
            !anyOther([&](const Span& span) { return span.follows(*turned); }))
            continue;
        table->dateOrder = other;
        table->warnings.push_back(
            fmt::format("Its dates are read with the {} first, unlike the other files', since only "
                        "then does it fill the gap between them.",
                        other == DateOrder::DayFirst ? "day" : "month"));
    }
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
    if (given == DateOrder::YearFirst) // Such dates have been rewritten, and it says nothing of any others.
        given.reset();
    std::map<bool, Spelling> byDots;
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
            byDots[hasDottedDates(table)].proven.insert(*table.dateOrder);
        } else if (const auto ambiguous = firstAmbiguous(table)) {
            Spelling& spelling = byDots[ambiguous->form() == DateForm::EitherDotted];
            spelling.example = spelling.example.value_or(*ambiguous);
            spelling.open.push_back(&table);
        }
    }
    for (const auto& entry : byDots)
        if (const auto& [proven, open, example] = entry.second; example) {
            const DateOrder order = proven.size() == 1 ? *proven.begin() : orderByEvenness(open, *example, warnings);
            for (RawTable* table : open)
                table->dateOrder = order;
        }
    for (const auto& entry : byDots)
        turnStrays(tables, entry.second.open);
}

} // namespace shadowpair::historian
