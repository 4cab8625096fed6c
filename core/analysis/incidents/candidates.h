#pragma once

// What might be an incident, before any test.

#include "core/analysis/incidents.h"

namespace shadowpair::analysis {

/// Edits this close together are one act.
inline constexpr Time quickSuccession = oneHour;

struct Candidate {
    IncidentKind kind = IncidentKind::Limit;
    /// Each input as it was before. The first names the candidate, and of two with the same key the later wins. For a
    /// CV's prediction, the value is a level of `DisturbanceLevels`.
    SettingChanges inputs;
    Period period;
    double after = 0;
    std::vector<int> edits;     ///< the intervals in which they were complete
    std::vector<Period> pauses; ///< in which a later edit of the same input has taken over
    double least = 0;           ///< a disturbance this near to its level before is not at work
    bool inferred = false;

    const Signal& signal() const { return inputs.front().key; }
    double before() const { return sampleOfValue(signal().field, inputs.front().value); }
    bool liveAt(int interval) const {
        return period.contains(interval) &&
               std::ranges::none_of(pauses, [&](Period pause) { return pause.contains(interval); });
    }
};

/// Edits of limits, ranks, targets, costs and service, each until it is undone. In order of time.
std::vector<Candidate> editCandidates(const Review& review);

/// Disturbances that leave their usual range, or force a rare give-up that none of `edits` accounts for.
std::vector<Candidate> disturbanceCandidates(const Review& review, const Scenario& replay,
                                             std::span<const Candidate> edits, Progress& progress);

/// With its cause, period and hours, and nothing that takes a test.
Incident incidentFrom(const Candidate& candidate, Period period, const Scenario& scenario);

/// For a history that allows no replay: the edits at which the record's labels changed, or whose limit then bound.
std::vector<Incident> untestedIncidents(const Review& review, std::span<const Candidate> edits, Period period);

} // namespace shadowpair::analysis
