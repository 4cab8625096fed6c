#pragma once

#include "core/analysis/blockers.h"

namespace shadowpair {

/// Such as "Steam at its high limit of 12.5 t/h" or "dP at its high limit of 25 kPa (rank 10)".
std::string blockerWords(const Blocker& blocker, const Controller& controller);

} // namespace shadowpair
