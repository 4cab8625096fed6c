#pragma once

#include "core/history/compressed_record.h"

namespace shadowpair::history {

/// Whether the fit is known to need each of the holds that a group is sought among.
enum class ConstraintStanding : std::uint8_t { Needed, Untried };

/// Where MVs among these holds stop at one moment, a part of the controller was switched off. Gives each such group's
/// holds over their common period, with the CVs that mostly those MVs move and that no limit holds meanwhile.
std::vector<InferredConstraint> stoppedGroups(const Scenario& scenario, const RecordSample& sample,
                                              const std::vector<InferredConstraint>& constraints, Progress& progress,
                                              ConstraintStanding standing = ConstraintStanding::Needed);

/// Of two lists of ascending periods.
std::vector<Period> unionOf(std::span<const Period> a, std::span<const Period> b);

} // namespace shadowpair::history
