#include "core/analysis/kpis.h"

#include "core/analysis/constraints.h"
#include "core/controller/revisions.h"
#include "core/history/schedule.h"

#include <chrono>

namespace shadowpair {
namespace {

/// Returns a number that all the times of one day, week or month share.
Time placeInCalendar(Time written, Calendar calendar) {
    constexpr Time firstMonday = 4 * oneDay; // 1970 began on a Thursday.
    if (calendar != Calendar::Month)
        return floorTo(written - firstMonday, calendar == Calendar::Day ? oneDay : 7 * oneDay);
    const std::chrono::year_month_day date{std::chrono::sys_days(std::chrono::days(floorTo(written, oneDay) / oneDay))};
    return Time{12} * static_cast<int>(date.year()) + static_cast<unsigned>(date.month());
}

double percentageOf(double part, double whole) {
    return whole > 0 ? 100 * part / whole : unknown;
}

/// Counts of MV-intervals.
struct MvIntervals {
    double used = 0;
    double recorded = 0; ///< those that were analysed, or had the controller off
    double atLimit = 0;
    double analysed = 0;
    double onIntent = 0;
    double withIntent = 0;

    void add(const Tally& counts, const Controller& model) {
        for (int mv = 0; mv < count(model.mvs); ++mv) {
            if (model.mvs[mv].site.absent)
                continue;
            const MvShares shares = sharesOf(counts, mv, model);
            recorded += counts.analysed + counts.controllerOff;
            analysed += counts.analysed;
            atLimit += shares.atOwnLimit;
            onIntent += shares.onIntent.value_or(0);
            withIntent += shares.onIntent ? counts.analysed : 0;
            for (const auto& [label, intervals] : counts.mvs[mv])
                if (label.paired() || ((label.atOwnLimit() || label.state() == MvState::OnTarget) &&
                                       intentOf(label, mv, model) == Intent::Ideal))
                    used += intervals;
        }
    }
};

/// Each revision has its own MVs and design intent.
void addSharesOfMvs(const Run& run, const Tally& counts, const Controller& model, Kpis& kpis) {
    const std::vector<Period> periods = periodsOfRevisions(*run.scenario.history, model);
    MvIntervals all;
    for (int revision = 0; revision < count(periods); ++revision)
        if (const Period part = overlap(periods[revision], kpis.period); part.length() > 0)
            all.add(part == kpis.period ? counts : tally(run.analysis, part, model), revisionOf(model, revision));
    kpis.utilisation = percentageOf(all.used, all.recorded);
    kpis.atLimit = percentageOf(all.atLimit, all.analysed);
    kpis.onIntent = percentageOf(all.onIntent, all.withIntent);
}

std::optional<double> lossOver(Period period, const IncidentLog& incidents, const History& history) {
    if (!incidents.total || period == incidents.period)
        return incidents.total;
    double loss = 0;
    for (int interval = period.first; interval < period.end; ++interval)
        loss += incidents.loss[interval - incidents.period.first] * hoursOf(history, {interval, interval + 1});
    return std::max(loss, 0.0);
}

} // namespace

std::vector<Period> calendarPeriods(const History& history, Period within, Calendar calendar) {
    std::vector<Period> periods;
    std::optional<Time> last;
    for (int interval = within.first; interval < within.end; ++interval) {
        // The clock may go back across midnight, which begins no new day.
        if (const Time place = placeInCalendar(history.clock.written(history.time(interval)), calendar); place > last) {
            periods.push_back({interval, interval});
            last = place;
        }
        ++periods.back().end;
    }
    return periods;
}

Kpis countKpis(const Review& review, const Controller& model, Period period) {
    const Run& run = *review.actual;
    const History& history = *run.scenario.history;
    const Tally counts = period == run.analysis.period ? run.whole : tally(run.analysis, period, model);
    Kpis kpis{.period = period,
              .from = history.time(period.first),
              .to = history.time(period.end - 1),
              .hours = hoursOf(history, period),
              .serviceFactor = percentageOf(counts.total - counts.controllerOff, counts.total),
              .givenUp = percentageOf(counts.relaxed, counts.analysed)};
    addSharesOfMvs(run, counts, model, kpis);
    for (const Period relaxed : run.episodes.relaxed)
        kpis.givenUpHours += hoursOf(history, overlap(relaxed, period));
    const auto edits = std::ranges::count_if(review.edits, [&](const Event& edit) {
        return period.contains(edit.interval) && fieldEffect(edit.signal.field) == FieldEffect::Limit &&
               edit.signal.field != Field::ExternalTarget;
    });
    kpis.editsPerDay = static_cast<double>(edits) * 24 / kpis.hours;
    return kpis;
}

std::vector<Kpis> kpisOf(const Review& review, const Controller& model, const IncidentLog& incidents,
                         std::span<const Period> periods, Progress& progress) {
    std::vector<Kpis> all;
    for (const Period period : periods) {
        Kpis& kpis = all.emplace_back(countKpis(review, model, period));
        kpis.loss = lossOver(period, incidents, *review.actual->scenario.history);
        kpis.tighterCost = costOfTighterLimits(*review.actual, period, progress);
    }
    return all;
}

} // namespace shadowpair
