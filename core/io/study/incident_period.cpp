#include "core/io/study/incident_period.h"

#include <algorithm>

namespace shadowpair {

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
    return overlap(widened, history.whole());
}

} // namespace shadowpair
