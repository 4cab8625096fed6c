#pragma once

#include "core/pairing/pairing.h"

namespace shadowpair {

/// Past this condition number, errors of a fraction of a percent in the gains can be as large as the moves themselves.
inline constexpr double illConditioned = 300;

/// Returns the least condition number (maximum norm) that any choice of units gives G_A, which is the spectral radius
/// of |G_A⁻¹|·|G_A|. It is 1 for an empty, diagonal or triangular G_A.
double scaledCondition(const Controller& controller, const Pairing& pairing);

} // namespace shadowpair
