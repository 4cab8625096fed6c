#pragma once

// How a controller did, by day, week or month. The definitions are our own, and no vendor's.

#include "core/analysis/incidents.h"

namespace shadowpair {

enum class Calendar : std::uint8_t { Day, Week, Month };

/// Returns the intervals of each day, week or month that has any within the period. Weeks begin on Monday. Days are
/// those of the history's clock, which is UTC if its zone is known.
std::vector<Period> calendarPeriods(const History& history, Period within, Calendar calendar);

/// A percentage is NaN where there is nothing to take it of.
struct Kpis {
    Period period;
    Time from = 0;
    Time to = 0; ///< the time of the last interval
    double hours = 0;
    double serviceFactor = unknown; ///< percent of the recorded intervals, with the controller on
    /// The percentage of MV-intervals in which an MV held a CV or sat at a limit that its intent names. Time with the
    /// controller off counts against it, and intervals that could not be analysed don't count.
    double utilisation = unknown;
    double atLimit = unknown;  ///< percent of the analysed MV-intervals
    double onIntent = unknown; ///< percent of the analysed intervals of the MVs that have a design intent
    double givenUp = unknown;  ///< percent of the analysed intervals, with any give-up
    double givenUpHours = 0;
    double editsPerDay = 0; ///< of limits
    std::optional<double> loss;
    std::optional<double> tighterCost; ///< see `costOfTighterLimits`
};

/// Returns the KPIs that take only counting, and so none of money. `model` has the design intent to judge by.
Kpis countKpis(const Review& review, const Controller& model, Period period);

/// Returns all the KPIs of each period. The incidents must cover them all.
std::vector<Kpis> kpisOf(const Review& review, const Controller& model, const IncidentLog& incidents,
                         std::span<const Period> periods, Progress& progress);

} // namespace shadowpair
