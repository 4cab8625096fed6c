#pragma once

#include "core/optimizer/equilibration.h"
#include "core/optimizer/exact_inverse/block_lu.h"

namespace shadowpair::optimizer {

/// Does the work of `exactInverse`, and keeps its storage for the next matrix.
class Inverter {
public:
    /// Returns false if the matrix is singular. The matrix is overwritten.
    bool invert(SparseRows& matrix);
    /// Copies one row of the inverse, without padding.
    void copyRow(int row, std::span<double> into) const;

private:
    /// Computes the residual, and returns whether it is within rounding.
    bool findResidual(const SparseRows& matrix);
    bool dropCancellations();

    Equilibration m_scale;
    BlockLu m_lu;
    DenseRows m_inverse;   ///< X, the inverse of the equilibrated A, with its rows in the factors' order
    DenseRows m_residual;  ///< A·X - I
    DenseRows m_termSizes; ///< |A|·|X|
    DenseRows m_largest;   ///< each column's largest term size in row 0, and its largest residual in row 1
    DenseRows m_scratch;
};

} // namespace shadowpair::optimizer
