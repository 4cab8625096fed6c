#pragma once

#include "core/history/compressed_record.h"

namespace shadowpair::history {

/// A way in which a variable behaves, and the rows of the sample in which it does.
struct Candidate {
    InferredConstraint constraint;
    std::vector<int> rows;
};

/// Tells when a variable behaves as a hold of some shape would make it. Where a limit on file explains its target, it
/// never does.
class ConstraintShapes {
public:
    /// Both must outlive it.
    ConstraintShapes(const Scenario& scenario, const RecordSample& sample);

    /// The flat levels, constant moves and stillness of one variable that these rows of the sample show.
    std::vector<Candidate> fixings(int column, std::span<const int> rows);
    /// Each stretch in which a CV lies beyond a limit.
    std::vector<Candidate> releases(int column) const;
    /// The hold's periods in the whole history. A release keeps to the stretches around the candidate's rows.
    std::vector<Period> periodsOf(const Candidate& candidate) const;

private:
    bool matches(const InferredConstraint& constraint, VariableReading& reading, int interval, double low,
                 double high) const;

    const Scenario& m_scenario;
    const RecordSample& m_sample;
    std::vector<VariableReading> m_readings;
};

} // namespace shadowpair::history
