#include "core/present/review/kpi_tables.h"

#include "core/present/common/words.h"
#include "core/present/review/basis_words.h"

#include <QDateTime>
#include <QLocale>
#include <QTimeZone>
#include <fmt/format.h>

namespace shadowpair::present {
namespace {

struct KpiColumn {
    const char* title;
    const char* meaning;
    KpiUnit unit = KpiUnit::Percent;
};

constexpr auto kpiColumns = std::to_array<KpiColumn>({
    {"Loss", "The total cost of the incidents.", KpiUnit::Money},
    {"Tighter limits", "The cost of all the limits that were tighter than on file, put back at once.", KpiUnit::Money},
    {"In service", "The share of the record with the controller on, which is its service factor."},
    {"Utilisation",
     "The share of the MVs' time in which they held a CV, or sat at a limit that their design intent names."},
    {"At limit", "The share of the MVs' analysed time at their own limits."},
    {"On design intent",
     "The share of the MVs' analysed time in which they were on a constraint that their design intent names."},
    {"Given up", "The share of the analysed time in which any limit was given up."},
    {"Edits a day", "The edits of limits, for each day of the record.", KpiUnit::Count},
});

Cell kpiCell(double value, KpiUnit unit, std::string_view currency) {
    if (std::isnan(value))
        return {};
    if (unit == KpiUnit::Money)
        return moneyCell(value, currency);
    Cell cell(unit == KpiUnit::Percent ? formatPercent(value) : formatNumber(value, 2));
    cell.number = value;
    return cell;
}

QDate dateOfKpis(const Kpis& kpis, const Clock& clock) {
    return QDateTime::fromMSecsSinceEpoch(clock.written(kpis.from), QTimeZone::utc()).date();
}

} // namespace

std::string kpiChangeWords(double change, KpiUnit unit, std::string_view currency) {
    const double size = unit == KpiUnit::Money ? std::abs(change) : std::round(10 * std::abs(change)) / 10;
    if (!(size > 0))
        return {};
    return (change > 0 ? "▲ " : "▼ ") + (unit == KpiUnit::Money ? moneyWords(size, currency) : formatNumber(size, 3));
}

std::vector<double> kpiValues(const Kpis& kpis) {
    return {kpis.loss.value_or(unknown),
            kpis.tighterCost.value_or(unknown),
            kpis.serviceFactor,
            kpis.utilisation,
            kpis.atLimit,
            kpis.onIntent,
            kpis.givenUp,
            kpis.editsPerDay};
}

Row kpiHeadings(Cell first, std::string_view currency) {
    Row row{std::move(first)};
    for (const KpiColumn& column : kpiColumns)
        row.push_back(withTip(column.unit == KpiUnit::Money ? moneyHeading(column.title, currency) : column.title,
                              column.meaning));
    return row;
}

Row kpiCells(Cell first, const Kpis& kpis, const Kpis* before, std::string_view currency) {
    Row row{std::move(first)};
    const std::vector<double> values = kpiValues(kpis);
    const std::vector<double> earlier = before != nullptr ? kpiValues(*before) : values;
    // Money adds up with time, so only periods of about the same length are compared by it.
    const bool alike =
        before == nullptr || std::abs(kpis.hours - before->hours) <= 0.12 * std::max(kpis.hours, before->hours);
    for (std::size_t k = 0; k < values.size(); ++k) {
        row.push_back(kpiCell(values[k], kpiColumns[k].unit, currency));
        if (alike || kpiColumns[k].unit != KpiUnit::Money)
            row.back().aside = kpiChangeWords(values[k] - earlier[k], kpiColumns[k].unit, currency);
    }
    return row;
}

std::string calendarWords(const Kpis& kpis, const Clock& clock, Calendar calendar) {
    const QDate date = dateOfKpis(kpis, clock);
    if (calendar == Calendar::Week)
        return "Week of " + QLocale::c().toString(date.addDays(1 - date.dayOfWeek()), "d MMM yyyy").toStdString();
    return QLocale::c().toString(date, calendar == Calendar::Day ? "d MMM yyyy" : "MMMM yyyy").toStdString();
}

Table kpiTable(std::span<const Kpis> periods, const Clock& clock, Calendar calendar, std::string_view currency) {
    Table table{kpiHeadings("Period", currency)};
    for (const Kpis* before = nullptr; const Kpis& kpis : periods) {
        Cell name = calendarWords(kpis, clock, calendar);
        const int days =
            calendar == Calendar::Month ? dateOfKpis(kpis, clock).daysInMonth() : (calendar == Calendar::Week ? 7 : 1);
        if (kpis.hours < 0.95 * 24 * days)
            name.aside = "only " + hoursWords(kpis.hours);
        table.rows.push_back(kpiCells(name, kpis, before, currency));
        before = &kpis;
    }
    return table;
}

} // namespace shadowpair::present
