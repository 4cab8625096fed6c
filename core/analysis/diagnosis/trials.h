#pragma once

#include "core/analysis/diagnosis.h"
#include "core/history/compressed_record.h"

namespace shadowpair::analysis {

/// Tries models on one sample of a record.
class Trials {
public:
    /// `reconciled` has its reconciliation.
    Trials(const Scenario& reconciled, Progress& progress);

    const RecordSample& sample() const { return m_sample; }
    Progress& progress() const { return m_progress; }
    /// For each row of the sample.
    std::vector<IntervalFit> fits(const Scenario& scenario) const;
    Fit fit(const Scenario& scenario) const;

private:
    RecordSample m_sample;
    Progress& m_progress;
};

/// The intervals on which a fit is measured.
std::vector<int> intervalsForFit(const Scenario& scenario);
Fit countFit(std::span<const IntervalFit> fits);

/// The scenario with its reconciliation changed.
Scenario supposing(Scenario scenario, const std::function<void(Reconciliation&)>& change);

/// The number with the fewest digits that lies within `near` of this one.
double plainestNear(double number, double near);
/// A column of the sample over time.
EvidenceCurve curveOverTime(const RecordSample& sample, const Matrix& figures, VariableRef variable,
                            EvidenceCurve::Meaning meaning);

} // namespace shadowpair::analysis
