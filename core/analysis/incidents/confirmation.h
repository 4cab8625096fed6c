#pragma once

#include "core/analysis/incidents/comparer.h"

namespace shadowpair::analysis {

/// Checks an edit's cost against the record. At the edit and at its undoing, the recorded targets should step by what
/// putting it back, with any made at the same time, does to the model's. Both steps are valued at the MVs' costs.
class RecordCheck {
public:
    /// The review must outlive it.
    explicit RecordCheck(const Review& review);

    /// Returns true if they agree within 10%, and false if they differ by more than that and the record's usual
    /// movement and precision. Returns nothing in between, or if neither end shows the step. `stepped` is null without
    /// step limits.
    std::optional<bool> confirms(const Candidate& candidate, Comparer& settled, Comparer* stepped) const;

private:
    SettingChanges editsBetween(const Candidate& candidate, int inside, int outside) const;
    std::optional<bool> confirmsWithin(int margin, const Candidate& candidate, Comparer& settled,
                                       Comparer* stepped) const;

    const Review& m_review;
    bool m_hasTargets = false;
    int m_longestSlope = 0;
};

} // namespace shadowpair::analysis
