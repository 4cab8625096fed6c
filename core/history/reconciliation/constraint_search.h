#pragma once

#include "core/history/compressed_record.h"

namespace shadowpair::history {

/// The fewest holds that make the model's optimum the record's, where it is not.
///
/// Many variables lie flat for a while, and fixing any of them would do in one interval. So all that go with the
/// misfits are tried at once, which also finds those that only help together, and then dropped one by one, the least
/// covering first, unless the fit needs them.
std::vector<InferredConstraint> inferConstraints(const Scenario& scenario, const RecordSample& sample,
                                                 Progress& progress);

} // namespace shadowpair::history
