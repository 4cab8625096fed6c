#pragma once

#include "core/optimizer/equilibration.h"
#include "core/optimizer/exact_inverse/block_lu.h"

namespace shadowpair::optimizer {

/// Does the work of `exactInverse`, and keeps its storage for the next matrix.
class Inverter {
public:
    /// False if it is singular. The matrix is used up.
    bool invert(SparseRows& matrix);
    /// One row of the inverse, without padding.
    void copyRow(int row, std::span<double> into) const;

private:
    /// Returns whether it is within rounding.
    bool findResidual(const SparseRows& matrix);
    bool dropCancellations();

    Equilibration m_scale;
    BlockLu m_lu;
    DenseRows m_inverse;   ///< X, of the equilibrated A, with a row for each of the factors' places
    DenseRows m_residual;  ///< A·X - I
    DenseRows m_termSizes; ///< |A|·|X|
    DenseRows m_largest;   ///< a row with the largest of those in each column, and one with the largest residual
    DenseRows m_excess;
};

} // namespace shadowpair::optimizer
