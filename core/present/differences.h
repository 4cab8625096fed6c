#pragma once

#include "core/history/snapshot.h"

namespace shadowpair {

/// Returns a line for each label, give-up, target and objective that differs between two snapshots of one controller.
std::vector<std::string> differences(const Snapshot& before, const Snapshot& after);

} // namespace shadowpair
