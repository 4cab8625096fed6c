#pragma once

#include "core/history/compressed_record.h"

namespace shadowpair::history {

/// The usual size of the CVs' residuals, each as a share of its CV's usual move. NaN if the record has none.
double usualResidual(const RecordSample& sample);

/// Where tags were read at different moments of the cycle, a residual is the sum of each tag's delay times its next
/// change. Finds the delays by least squares, and puts them in `found` if they explain most of the residuals.
void findDelays(const Scenario& scenario, Reconciliation& found, Progress& progress);

} // namespace shadowpair::history
