#pragma once

#include "core/analysis/constraints/trials.h"

namespace shadowpair::analysis {

/// A limit that the controller's file has, and when the one in force was tighter.
struct LimitOnFile {
    std::vector<double> values; ///< for each revision, and NaN in one that has no such limit
    double value = unknown;     ///< in the last revision of the period that has one
    std::vector<Period> tighter;
    double tightest = unknown;
};

using LimitsOnFile = std::map<LimitRef, LimitOnFile>;

/// A limit counts as tighter only while the controller is on and its variable in service.
LimitsOnFile compareLimitsWithFile(const Scenario& scenario, Period period);

/// Returns the trial that puts back all the tighter limits at once.
Trial puttingBack(const LimitsOnFile& limits);

/// Returns the MV's typical move or the CV's ECE, or else a twentieth of its range, in engineering units.
double usualReliefOf(LimitRef limit, const Controller& controller);

} // namespace shadowpair::analysis
