#include "core/optimizer/exact_inverse/inverter.h"

#include "core/optimizer/tolerances.h"
#include "core/optimizer/wide_loops.h"

#include <algorithm>
#include <array>
#include <numeric>

namespace shadowpair::optimizer {
namespace {

/// Counts the residuals that are above rounding, and notes the largest of each column. NaN counts as infinite.
SHADOWPAIR_WIDE_LOOPS std::int64_t measureResidual(const DenseRows& residual, const DenseRows& termSizes,
                                                   double* __restrict largestTerms, double* __restrict largestMisses) {
    std::int64_t above = 0;
    for (int row = 0; row < residual.rows(); ++row) {
        const std::span<const double> sums = residual[row];
        const double* const sizes = termSizes[row].data();
        for (std::size_t i = 0; i < sums.size(); ++i) {
            const double miss = std::isnan(sums[i]) ? HUGE_VAL : std::abs(sums[i]);
            above += miss > tolerance::roundedResidual * sizes[i] ? 1 : 0;
            largestTerms[i] = std::max(largestTerms[i], double{sizes[i]});
            largestMisses[i] = std::max(largestMisses[i], miss);
        }
    }
    return above;
}

/// Few entries come near their error bounds, so a cheaper bound on those bounds picks out the rows to look at.
SHADOWPAIR_WIDE_LOOPS bool mayHaveCancelled(std::span<const double> row, const double* largestTerms) {
    std::array<double, pack> sums{};
    for (std::size_t first = 0; first < row.size(); first += pack) {
        SHADOWPAIR_VECTOR_LOOP
        for (std::size_t i = 0; i < pack; ++i)
            sums[i] += std::abs(row[first + i]);
    }
    const double generous = 2 * tolerance::cancelledInverse * std::reduce(sums.begin(), sums.end());
    std::int64_t close = 0;
    for (std::size_t i = 0; i < row.size(); ++i)
        close += (std::abs(row[i]) <= generous * largestTerms[i] ? 1 : 0) & (row[i] != 0 ? 1 : 0);
    return close > 0;
}

SHADOWPAIR_WIDE_LOOPS void unscale(std::span<double> into, const double* cells, double own, const double* scales) {
    for (std::size_t i = 0; i < into.size(); ++i)
        into[i] = own * cells[i] * scales[i];
}

} // namespace

bool Inverter::invert(SparseRows& matrix) {
    const int size = matrix.rows();
    if (size == 0)
        return true;
    m_scale = equilibrate(matrix, size);
    for (int row = 0; row < size; ++row)
        for (auto& [column, value] : matrix[row])
            value = m_scale.rows[row] * value * m_scale.columns[column];
    if (!m_lu.factor(matrix))
        return false;
    m_lu.solve(nullptr, m_inverse);
    if (!findResidual(matrix)) {
        // One step of refinement brings each entry's error within its own bound, which LU alone does not promise.
        m_lu.solve(&m_residual, m_scratch);
        for (int row = 0; row < size; ++row)
            std::ranges::transform(m_inverse[row], m_scratch[row], m_inverse[row].begin(), std::minus());
        findResidual(matrix);
    }
    if (dropCancellations())
        findResidual(matrix);
    for (int column = 0; column < size; ++column)
        if (!(m_largest[1][column] <=
              std::min(tolerance::inverseResidual * m_largest[0][column], tolerance::largestResidual)))
            return false;
    return true;
}

void Inverter::copyRow(int row, std::span<double> into) const {
    unscale(into, m_inverse[m_lu.positionOf(row)].data(), m_scale.columns[row], m_scale.rows.data());
}

bool Inverter::findResidual(const SparseRows& matrix) {
    const int size = matrix.rows();
    m_residual.reshape(size, size);
    m_termSizes.reshape(size, size);
    m_largest.reset(2, size);
    for (int row = 0; row < size; ++row) {
        sumSizedTerms(m_residual[row], m_termSizes[row], matrix[row], m_inverse);
        m_residual[row][row] -= 1;
    }
    return measureResidual(m_residual, m_termSizes, m_largest[0].data(), m_largest[1].data()) == 0;
}

/// Zeroes each entry that is within its error bound, |X|·|A|·|X|. Returns whether there were any.
bool Inverter::dropCancellations() {
    const int size = m_inverse.rows();
    bool dropped = false;
    m_scratch.reshape(2, size);
    const std::span<double> sizes = m_scratch[0];
    const std::span<double> bounds = m_scratch[1];
    for (int position = 0; position < size; ++position) {
        const std::span<double> row = m_inverse[position];
        if (!mayHaveCancelled(row, m_largest[0].data()))
            continue;
        std::ranges::transform(row, sizes.begin(), [](double cell) { return std::abs(cell); });
        sumRows(m_termSizes, sizes.data(), bounds.data());
        for (int column = 0; column < size; ++column)
            if (sizes[column] != 0 && sizes[column] <= tolerance::cancelledInverse * bounds[column]) {
                row[column] = 0;
                dropped = true;
            }
    }
    return dropped;
}

} // namespace shadowpair::optimizer
