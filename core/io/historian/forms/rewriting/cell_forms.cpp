#include "core/io/historian/forms/rewriting.h"

#include "core/io/historian/times/written_time.h"

#include <QDateTime>
#include <QRegularExpression>
#include <fmt/format.h>

namespace shadowpair::historian {
namespace {

bool isMeridiem(std::string_view cell) {
    return isOneOf(cell, "am,pm,a.m.,p.m.");
}

/// The first column of which `test(row, column)` is true in a third of the head's rows. Times stand near the start.
template <typename Test>
int columnOftenWith(const Head& head, Test test) {
    constexpr int mostTried = 6;
    const std::span rows = std::span(head.rows).last(std::min<std::size_t>(head.rows.size(), 60));
    for (int column = 0; column < mostTried; ++column)
        if (const auto found = std::ranges::count_if(rows, [&](const TextRow& row) { return test(row, column); });
            found > 0 && 3 * found >= std::ssize(rows))
            return column;
    return noColumn;
}

/// The date in force, which moves on when the times pass midnight.
class RunningDate {
public:
    explicit RunningDate(std::optional<DateOrder> order) : m_order(order) {}

    void start(std::string date) {
        m_date = m_order == DateOrder::YearFirst ? withYearFirst(date) : std::move(date);
        m_clock.reset();
    }

    /// Throws InputError if a day must be added to a date that can be read in two ways.
    const std::string& at(std::string_view timeOfDay, const Location& where) {
        const auto clock = parseWrittenTime("1970-01-01", timeOfDay, false);
        const auto day = parseWrittenTime(m_date);
        if (!clock || !day)
            return m_date;
        const Time now = clock->read(DateOrder::DayFirst);
        const Time step = now - m_clock.value_or(now);
        m_clock = now;
        if (m_falling ? step <= oneDay / 2 : step >= -oneDay / 2) {
            m_falling = step == 0 ? m_falling : step < 0;
            return m_date;
        }
        if (day->ambiguous() && !m_order)
            throw DateOrderQuestion(where, day->read(DateOrder::DayFirst), day->read(DateOrder::MonthFirst));
        m_date = Clock()
                     .iso(day->read(m_order.value_or(DateOrder::DayFirst)) + (m_falling ? -oneDay : oneDay))
                     .substr(0, 10);
        return m_date;
    }

private:
    std::optional<DateOrder> m_order;
    std::string m_date;
    std::optional<Time> m_clock;
    bool m_falling = false;
};

/// Another reading of a column's times, as a change to their text.
struct Rereading {
    QRegularExpression form;
    QString replacement;
    const char* warning = nullptr; ///< null if the form is proof enough
    bool swapsDayAndMonth = false;

    std::string of(std::string_view cell) const {
        return QString::fromUtf8(cell.data(), std::ssize(cell)).replace(form, replacement).toStdString();
    }
};

/// Each row's date, and its time of day if that has a column of its own.
using SampledTimes = std::vector<std::pair<std::string, std::string_view>>;

/// The longest step between the times, or nothing if one can't be read.
std::optional<Time> longestStepOf(const SampledTimes& cells, DateOrder order) {
    std::set<Time> times;
    for (const auto& [date, timeOfDay] : cells) {
        const auto time = timeOfDay.empty() ? parseWrittenTime(date) : parseWrittenTime(date, timeOfDay, false);
        if (!time)
            return std::nullopt;
        times.insert(time->read(order));
    }
    Time longest = 0;
    for (auto time = times.begin(); time != times.end() && std::next(time) != times.end(); ++time)
        longest = std::max(longest, *std::next(time) - *time);
    return longest;
}

SampledTimes sampledTimes(const Attempt& attempt) {
    const TimeColumn& times = attempt.shape->times.front();
    SampledTimes cells;
    for (const TextRow* row : attempt.head.samples(attempt.shape->headerRows))
        if (parseWrittenTime(cellOf(*row, times.column)))
            cells.emplace_back(cellOf(*row, times.column), cellOf(*row, times.timeOfDay));
    return cells;
}

/// Throws ReadingQuestion if dates such as 26-03-01 are as plausible with the year first as with the year last.
void askWhetherYearIsFirst(const SampledTimes& usual, const Attempt& attempt) {
    constexpr Time muchOlder = oneDay * 365 * 5;
    if (usual.empty() || withYearFirst(usual.front().first) == usual.front().first || usual.front().first[2] == '.')
        return;
    auto turned = usual;
    for (auto& cell : turned)
        cell.first = withYearFirst(cell.first);
    const auto step = longestStepOf(turned, DateOrder::DayFirst);
    const Time usualStep = std::min(longestStepOf(usual, DateOrder::DayFirst).value_or(0),
                                    longestStepOf(usual, DateOrder::MonthFirst).value_or(0));
    const auto first = parseWrittenTime(turned.front().first);
    const auto last = parseWrittenTime(usual.front().first);
    if (!step || !first || !last || *step > usualStep)
        return;
    const Time yearFirst = first->read(DateOrder::DayFirst);
    const Time yearLast = last->read(DateOrder::DayFirst);
    const Time tomorrow = QDateTime::currentMSecsSinceEpoch() + oneDay;
    if (yearFirst == yearLast || (yearLast < tomorrow && (yearFirst > tomorrow || yearFirst < yearLast - muchOlder)))
        return;
    throw ReadingQuestion({attempt.sheet.source.file(), attempt.shape->dataStart.line},
                          fmt::format("Nothing tells whether the year comes first: {} may be {} or {}. Give the order "
                                      "with --date-order ymd, dmy or mdy.",
                                      inQuotes(usual.front().first), Clock().words(yearFirst),
                                      Clock().words(yearLast)));
}

bool readsBetter(const Rereading& rereading, const SampledTimes& before, const Attempt& attempt) {
    // The forms are of dates, and most rows have the date of the row above.
    std::optional<std::string_view> lastDate;
    bool lastMatched = false;
    const auto matches = [&](const auto& cell) {
        constexpr std::size_t longestForm = 11;
        const std::string_view date = std::string_view(cell.first).substr(0, longestForm);
        if (std::exchange(lastDate, date) != date)
            lastMatched = QString::fromUtf8(date.data(), std::ssize(date)).contains(rereading.form);
        return lastMatched;
    };
    // Dates that a spreadsheet swapped show only beside those that it left as text.
    const auto leftAsText = [&](const auto& cell) { return !matches(cell) && isWrittenDate(cell.first); };
    const bool swaps = rereading.swapsDayAndMonth;
    if (!(swaps ? std::ranges::any_of(before, leftAsText) : std::ranges::all_of(before, matches)) ||
        std::ranges::none_of(before, matches))
        return false;
    SampledTimes after = before;
    for (auto& [date, timeOfDay] : after)
        date = rereading.of(date);
    const auto step = longestStepOf(after, DateOrder::DayFirst);
    if (!step || rereading.warning == nullptr)
        return step.has_value();
    const Time earlier = std::min(longestStepOf(before, DateOrder::DayFirst).value_or(0),
                                  longestStepOf(before, DateOrder::MonthFirst).value_or(0));
    return earlier > 20 * oneDay && 4 * *step < earlier && (swaps || *step <= oneDay || !attempt.head.later.empty());
}

/// The number and the unit of a cell such as "40.4 t/h" or "12%".
std::optional<std::pair<std::string, std::string>> quantityIn(const std::string& cell) {
    if (cell.empty() || cell.size() > 40 || (cell.front() != '-' && (cell.front() < '0' || cell.front() > '9')) ||
        numberWithEitherMark(cell))
        return std::nullopt;
    static const QRegularExpression form(
        R"(^(-?\d[\d.,]*(?:[eE][+-]?\d+)?)(?:[ \x{A0}\x{202F}]|(?=[%\x{B0}]))((?:[^\d\s:.,+-][23]?){1,10}(?: [CF])?)$)");
    const QRegularExpressionMatch match = form.match(QString::fromStdString(cell));
    const std::string unit = match.captured(2).toStdString();
    if (!match.hasMatch() || isMeridiem(unit) || (unit.size() > 1 && (qualityOfWord(unit) || isStateText(unit))))
        return std::nullopt;
    return std::pair(match.captured(1).toStdString(), unit);
}

} // namespace

std::optional<Sheet> fromSeparateMeridiem(const Attempt& attempt) {
    const auto isClock = [](std::string_view cell) {
        return cell.find(':') != std::string_view::npos && (isTimeOfDay(cell) || isWrittenDate(cell));
    };
    const int half =
        columnOftenWith(attempt.head, [](const TextRow& row, int column) { return isMeridiem(cellOf(row, column)); });
    const int clock =
        columnOftenWith(attempt.head, [&](const TextRow& row, int column) { return isClock(cellOf(row, column)); });
    // Beside times of 24 hours, such a column names the shift.
    const auto fits = [&](const TextRow* row) {
        return !isClock(cellOf(*row, clock)) || isClock(fmt::format("{} PM", cellOf(*row, clock)));
    };
    if (half == noColumn || clock == noColumn || !std::ranges::all_of(attempt.head.samples(0), fits))
        return std::nullopt;
    return withRowsChanged(attempt, [&](TextRow& row, std::int64_t) {
        if (isMeridiem(cellOf(row, half)) && clock < count(row))
            row[clock] += " " + row[half];
        if (half < count(row))
            row.erase(row.begin() + half);
    });
}

std::optional<Sheet> fromDateGivenOnce(const Attempt& attempt) {
    const int clock = columnOftenWith(attempt.head, [](const TextRow& row, int column) {
        return cellOf(row, column - 1).empty() && isTimeOfDay(cellOf(row, column));
    });
    const auto dated = [&](int column) {
        return std::ranges::any_of(attempt.head.rows, [&](const TextRow& row) {
            return isWrittenDate(cellOf(row, column)) && cellOf(row, clock).find(':') != std::string_view::npos;
        });
    };
    if (clock == noColumn || (!dated(clock - 1) && !dated(clock)))
        return std::nullopt;
    const bool apart = dated(clock - 1);
    RunningDate date(attempt.options.dateOrder);
    return withRowsChanged(attempt, [&](TextRow& row, std::int64_t line) {
        const Location where{attempt.sheet.source.file(), line};
        const std::string_view cell = cellOf(row, clock);
        if (apart && isTimeOfDay(cell)) {
            if (!row[clock - 1].empty())
                date.start(row[clock - 1]);
            row[clock - 1] = date.at(cell, where);
        } else if (isTimeOfDay(cell)) {
            row[clock] = date.at(cell, where) + " " + row[clock];
        } else if (!apart && isWrittenDate(cell)) {
            const std::size_t gap = std::min(cell.find_last_of(" T", cell.find(':')), cell.size());
            date.start(std::string(cell.substr(0, gap)));
            date.at(cell.substr(std::min(gap + 1, cell.size())), where);
        }
    });
}

std::optional<Sheet> fromMisreadTimes(const Attempt& attempt) {
    static const std::array rereadings{
        Rereading{QRegularExpression(R"(^((?:19|20)\d{6})(\d\d)$)"), R"(\1 \2:00)"},
        Rereading{QRegularExpression(R"(^(\d\d)([-/.])(\d\d?)\2(\d\d)(?!\d))"), R"(20\1-\3-\4)",
                  "Dates are read with a year of two digits first, since only that keeps the rows in step."},
        Rereading{
            QRegularExpression(R"(^(\d{4})-(\d\d)-(\d\d))"), R"(\1-\3-\2)",
            "A spreadsheet has swapped day and month in the dates that it converted, and left the others as text. "
            "They are swapped back.",
            true}};
    if (attempt.shape == nullptr)
        return std::nullopt;
    const auto withTimes = [&](const auto& rewritten) {
        return withRowsChanged(attempt, [&](TextRow& row, std::int64_t) {
            for (const TimeColumn& times : attempt.shape->times)
                if (times.column < count(row))
                    row[times.column] = rewritten(row[times.column]);
        });
    };
    const SampledTimes sampled = sampledTimes(attempt);
    if (attempt.options.dateOrder == DateOrder::YearFirst &&
        std::ranges::any_of(sampled, [](const auto& cell) { return withYearFirst(cell.first) != cell.first; }))
        return withTimes(withYearFirst);
    for (const Rereading& rereading : rereadings) {
        if (!readsBetter(rereading, sampled, attempt))
            continue;
        Sheet sheet = withTimes([&](std::string_view cell) { return rereading.of(cell); });
        if (rereading.warning != nullptr)
            sheet.warnings.emplace_back(rereading.warning);
        return sheet;
    }
    if (!attempt.options.dateOrder)
        askWhetherYearIsFirst(sampled, attempt);
    return std::nullopt;
}

std::optional<Sheet> fromUnitsInCells(const Attempt& attempt) {
    const TextTable& rows = attempt.head.rows;
    std::map<int, int> quantities;
    const int tried = std::min(count(rows), 20);
    for (const TextRow& row : std::span(rows).last(tried))
        for (int column = 0; column < count(row); ++column)
            if (quantityIn(row[column]))
                ++quantities[column];
    int name = noColumn;
    for (const TextRow& row : std::span(rows).first(tried))
        for (int column = 0; column < count(row) && name == noColumn && !quantities.empty(); ++column)
            name = namingOf(row[column]) <= Naming::Name && !isWrittenDate(cellOf(rows.back(), column)) ? column
                                                                                                        : noColumn;
    std::erase_if(quantities, [&](const auto& entry) {
        return entry.first == name || entry.second < 2 || 4 * entry.second < tried;
    });
    if (quantities.empty())
        return std::nullopt;
    std::map<std::pair<int, std::string>, std::string> units;
    Sheet sheet = withRowsChanged(attempt, [&](TextRow& row, std::int64_t) {
        for (const auto& [column, number] : quantities)
            if (const auto quantity = column < count(row) ? quantityIn(row[column]) : std::nullopt)
                if (units.try_emplace({column, std::string(cellOf(row, name))}, quantity->second).first->second ==
                    quantity->second)
                    row[column] = quantity->first;
    });
    for (const auto& [place, unit] : units)
        if (name == noColumn)
            sheet.units[place.first] = unit;
    return sheet;
}

} // namespace shadowpair::historian
