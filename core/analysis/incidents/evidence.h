#pragma once

#include "core/analysis/incidents/comparer.h"

namespace shadowpair::analysis {

/// What putting one candidate back did, over its intervals.
struct CauseEvidence {
    Period period;
    std::vector<Difference> differences; ///< for each interval
    std::vector<float> rises;

    /// Sums over the intervals in which it was at work.
    struct Sums {
        double hours = 0;
        std::vector<double> shifts; ///< times hours
        std::map<Label, ForcedGiveUp> givenUp;
    } sums;

    Difference at(int interval) const { return differences[interval - period.first]; }
};

/// An edit is at work wherever it changes the targets. A disturbance always does, so it must change the constraints.
inline bool isAtWork(IncidentKind kind, Difference difference) {
    return changesTargets(difference) && (kind != IncidentKind::Disturbance || difference != Difference::Moves);
}

/// For each candidate, over its part of the period. The same on any number of threads.
std::vector<CauseEvidence> gatherEvidence(const Scenario& replay, std::span<const Candidate> candidates, Period period,
                                          Progress& progress);

/// None if the evidence doesn't make it one. It lacks what `addDetails` gives.
std::optional<Incident> judgeCandidate(const Candidate& candidate, const CauseEvidence& evidence, const Review& review);

/// The labels that it changed, the order of its MVs, and its cost under step limits.
void addDetails(Incident& incident, const Candidate& candidate, const CauseEvidence& evidence, const Scenario& replay,
                Comparer& settled, Comparer* stepped);

} // namespace shadowpair::analysis
