#include "core/analysis/cost_basis.h"

namespace shadowpair {
namespace {

double hoursOfGaps(const History& history, Period period) {
    Time missing = 0;
    for (int interval = period.first + 1; interval < period.end; ++interval)
        if (const Time pause = history.time(interval) - history.time(interval - 1); pause >= 2 * history.step)
            missing += pause - history.step;
    return static_cast<double>(missing) / oneHour;
}

} // namespace

double hoursOf(const History& history, Period period) {
    Time sum = 0;
    for (int interval = period.first; interval < period.end; ++interval) {
        const Time next = interval + 1 < history.size() ? history.time(interval + 1) - history.time(interval) : 0;
        sum += next > 0 && next < 2 * history.step ? next : history.step;
    }
    return static_cast<double>(sum) / oneHour;
}

CostBasis costBasisOf(const Run& run, Period period) {
    const History& history = *run.scenario.history;
    CostBasis basis{.valuation = valuationOf(run.scenario),
                    .hours = hoursOf(history, period),
                    .gapHours = hoursOfGaps(history, period)};
    if (Sources sources = sourcesOf(history, run.scenario.model); !run.scenario.reconciliation && !sources.replay) {
        basis.replayed = false;
        basis.missingForReplay = std::move(sources.missingForReplay);
    }
    int unseen = 0;
    int doubtful = 0;
    for (const Analysis::Run& part : run.analysis.runsIn(period)) {
        const Outcome& outcome = run.analysis.outcomes[part.outcome];
        if (outcome.controllerOff)
            basis.offHours += hoursOf(history, overlap(part.period, period));
        else if (outcome.obstacle)
            unseen += overlap(part.period, period).length();
        else if (outcome.doubt)
            doubtful += overlap(part.period, period).length();
    }
    basis.unseenPercent = 100.0 * unseen / std::max(period.length(), 1);
    basis.doubtfulPercent = 100.0 * doubtful / std::max(period.length(), 1);
    return basis;
}

} // namespace shadowpair
