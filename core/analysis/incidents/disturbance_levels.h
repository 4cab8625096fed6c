#pragma once

#include "core/history/scenario.h"

namespace shadowpair::analysis {

/// Measures disturbances by the gains on file, which are those that the plant obeys.
class DisturbanceLevels {
public:
    /// The scenario must outlive it.
    explicit DisturbanceLevels(const Scenario& replay);

    /// Returns an FF's value. For a CV, it returns prediction - G·value less what the FFs account for, in linear units.
    /// New gains would make that jump, so each revision's level goes on from where the last one's ended.
    double of(const Signal& signal, const Controller& now) const;

private:
    const Controller& m_model;
    Matrix m_offsets; ///< a row for each CV, and a column for each revision
};

} // namespace shadowpair::analysis
