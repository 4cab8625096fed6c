#include "core/optimizer/exact_inverse.h"

#include "core/controller/eigen_view.h"
#include "core/optimizer/equilibration.h"
#include "core/optimizer/tolerances.h"

#include <Eigen/LU>

#include <algorithm>
#include <cstdint>

namespace shadowpair {
namespace {

/// Which entries of the inverse can be non-zero, whatever the values of the non-zero entries.
class InversePattern {
public:
    explicit InversePattern(const Matrix& matrix)
        : m_matrix(matrix),
          m_size(matrix.rows()),
          m_words((m_size + 63) / 64),
          m_columnOfRow(m_size, -1),
          m_visitedBy(m_size, -1),
          m_reach(static_cast<std::size_t>(m_size) * m_words) {}

    /// False if every matrix with this pattern is singular.
    bool find() {
        for (int column = 0; column < m_size; ++column)
            if (!match(column, column))
                return false;
        // Each row is solved for its matched unknown, which so depends on the row's other unknowns, and on theirs.
        for (int column = 0; column < m_size; ++column)
            for (int row = 0; row < m_size; ++row)
                if (m_matrix(row, column) != 0)
                    m_reach[word(m_columnOfRow[row], column)] |= bit(column);
        for (int via = 0; via < m_size; ++via)
            for (int from = 0; from < m_size; ++from)
                if (reaches(from, via))
                    for (int w = 0; w < m_words; ++w)
                        m_reach[word(from, 0) + w] |= m_reach[word(via, 0) + w];
        return true;
    }

    bool allows(int row, int column) const { return reaches(row, m_columnOfRow[column]); }

private:
    static std::uint64_t bit(int to) { return std::uint64_t{1} << (to % 64); }
    std::size_t word(int from, int to) const { return static_cast<std::size_t>(from) * m_words + to / 64; }
    bool reaches(int from, int to) const { return (m_reach[word(from, to)] & bit(to)) != 0; }

    bool match(int column, int search) {
        for (const bool displace : {false, true})
            for (int row = 0; row < m_size; ++row) {
                if (m_matrix(row, column) == 0 || m_visitedBy[row] == search || (m_columnOfRow[row] >= 0) != displace)
                    continue;
                m_visitedBy[row] = search;
                if (!displace || match(m_columnOfRow[row], search)) {
                    m_columnOfRow[row] = column;
                    return true;
                }
            }
        return false;
    }

    const Matrix& m_matrix;
    int m_size;
    int m_words;
    std::vector<int> m_columnOfRow;
    std::vector<int> m_visitedBy;
    std::vector<std::uint64_t> m_reach;
};

} // namespace

std::optional<Matrix> exactInverse(const Matrix& matrix) {
    const int size = matrix.rows();
    if (size == 0)
        return Matrix();
    InversePattern pattern(matrix);
    if (!pattern.find())
        return std::nullopt;

    const Equilibration scale = equilibrate(matrix);
    const Eigen::MatrixXd a = view(scale.rows).asDiagonal() * view(matrix) * view(scale.columns).asDiagonal();
    const auto identity = Eigen::MatrixXd::Identity(size, size);
    Eigen::MatrixXd inverse = a.partialPivLu().inverse();
    for (int column = 0; column < size; ++column)
        for (int row = 0; row < size; ++row)
            if (!pattern.allows(row, column))
                inverse(row, column) = 0;

    // One step of refinement brings each entry's error within its own bound, which LU alone does not promise.
    Eigen::MatrixXd residual = identity - a * inverse;
    inverse += inverse * residual;
    const Eigen::MatrixXd termSizes = a.cwiseAbs() * inverse.cwiseAbs();
    const Eigen::MatrixXd bound = inverse.cwiseAbs() * termSizes;
    inverse = (inverse.array().abs() <= tolerance::cancelledInverse * bound.array()).select(0, inverse);

    residual = identity - a * inverse;
    for (int column = 0; column < size; ++column) {
        const double allowed =
            std::min(tolerance::inverseResidual * termSizes.col(column).maxCoeff(), tolerance::largestResidual);
        if (!(residual.col(column).array().abs() <= allowed).all())
            return std::nullopt;
    }

    Matrix result(size, size);
    view(result) = view(scale.columns).asDiagonal() * inverse * view(scale.rows).asDiagonal();
    return result;
}

} // namespace shadowpair
