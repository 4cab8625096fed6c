#pragma once

// Fitting one CV's residuals.

#include "core/history/compressed_record.h"

namespace shadowpair::history {

/// Where a CV's residual is more than the tags' precision explains, the simplest thing that removes most of it: one
/// gain's factor, from the start or for a while; or a logarithm, a scale or points. Also a gain that accounts for
/// nearly all of a compressed record's residuals, however small.
std::optional<RowFault> plainFaultOf(const Scenario& scenario, const RecordSample& sample, int cv);

/// Of one gain, a scale and a logarithm, that which explains most of the squared residuals, and how much.
std::pair<RowFault, double> likeliestFaultOf(const Scenario& scenario, const RecordSample& sample, int cv);

} // namespace shadowpair::history
