#include "core/io/study/incident_period.h"

#include <algorithm>

namespace shadowpair {
namespace {

/// An excerpt that starts during an edit takes the edited value for the usual one, and the edit's end for a change. So
/// the lead-in starts after such an edit if half of it is left, and otherwise before it.
int startClearOfEdits(int start, Period period, const IncidentLog& log) {
    const int latest = (start + period.first) / 2;
    const auto editAt = [&](int interval) {
        return std::ranges::find_if(log.incidents, [&](const Incident& each) {
            return each.kind != IncidentKind::Disturbance && each.period.contains(interval) &&
                   each.period.end <= period.end;
        });
    };
    for (int later = start; later <= latest; later = editAt(later)->period.end)
        if (editAt(later) == log.incidents.end())
            return later;
    while (editAt(start) != log.incidents.end())
        start = editAt(start)->period.first - 1;
    return start;
}

} // namespace

Period withLeadInAndRecovery(Period period, const IncidentLog& log, const History& history) {
    constexpr int leastMargin = 60; // intervals
    Period widened{leadInFor(log, period), period.end};
    for (const Incident& incident : log.incidents) {
        const int margin = std::max(leastMargin, overlap(incident.period, period).length() / 2);
        if (period.contains(incident.period.first))
            widened.first = std::min(widened.first, incident.period.first - margin);
        if (period.contains(incident.period.end - 1))
            widened.end = std::max(widened.end, incident.period.end + margin);
    }
    if (widened.first < period.first)
        widened.first = startClearOfEdits(widened.first, period, log);
    // The recovery stops short of a later incident, whose end it might not show.
    for (const Incident& incident : log.incidents)
        if (incident.period.first > period.end && !incident.minor)
            widened.end = std::min(widened.end, incident.period.first);
    return overlap(widened, history.whole());
}

} // namespace shadowpair
