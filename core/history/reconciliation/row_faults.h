#pragma once

#include "core/history/compressed_record.h"

namespace shadowpair::history {

/// What the CVs' residuals show to be wrong with their rows of the model.
std::vector<RowFault> findRowFaults(const Scenario& scenario, const RecordSample& sample, Progress& progress);

} // namespace shadowpair::history
