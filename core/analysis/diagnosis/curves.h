#pragma once

#include "core/analysis/diagnosis.h"
#include "core/history/compressed_record.h"

namespace shadowpair::analysis {

/// The plot of what gives a suspect away, from a sample of the record under the model on file.
std::vector<EvidenceCurve> evidenceFor(const InferredSetting& suspect, const RecordSample& sample,
                                       const Controller& model);

} // namespace shadowpair::analysis
