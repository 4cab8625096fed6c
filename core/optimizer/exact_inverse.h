#pragma once

#include "core/controller/matrix.h"

#include <optional>

namespace shadowpair {

/// Inverts a square matrix, with an exact 0 wherever exact arithmetic gives one, whatever the units.
///
/// Structural zeros come from its block-triangular form. Cancellations, as from deliberately collinear gains, are
/// judged against each entry's own error bound |A⁻¹|·|A|·|A⁻¹|. Returns nothing if the matrix is singular to working
/// precision, which a residual check decides.
std::optional<Matrix> exactInverse(const Matrix& matrix);

} // namespace shadowpair
