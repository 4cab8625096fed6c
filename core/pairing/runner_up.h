#pragma once

#include "core/pairing/pairing.h"

namespace shadowpair {

/// Returns the assignment with the next least total penalty, or nothing if the pairing's own is the only one. It is the
/// best one without the pair that has the least margin.
std::optional<Assignment> runnerUpOf(const Pairing& pairing);

} // namespace shadowpair
