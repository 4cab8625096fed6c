#pragma once

#include "core/analysis/kpis.h"
#include "core/present/common/table.h"

namespace shadowpair::present {

/// Returns the value of each KPI, in the order of their columns, or NaN where it has none.
std::vector<double> kpiValues(const Kpis& kpis);

enum class KpiUnit : std::uint8_t { Percent, Count, Money };

/// Returns such as "▲ 2.5", or nothing for a change that is unknown or rounds to 0.
std::string kpiChangeWords(double change, KpiUnit unit, std::string_view currency);

/// Returns `first`, and then a heading for each KPI.
Row kpiHeadings(Cell first, std::string_view currency);
/// Returns `first`, and then a cell for each KPI. If there is a period `before`, each has its change since then aside.
Row kpiCells(Cell first, const Kpis& kpis, const Kpis* before, std::string_view currency);

/// Returns such as "March 2026", "Week of 2 Mar 2026" or "2 Mar 2026".
std::string calendarWords(const Kpis& kpis, const Clock& clock, Calendar calendar);
/// Returns a row for each period, with the time that it covers where that is not the whole of it.
Table kpiTable(std::span<const Kpis> periods, const Clock& clock, Calendar calendar, std::string_view currency);

} // namespace shadowpair::present
