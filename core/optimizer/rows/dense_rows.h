#pragma once

// The gains are sparse and their inverse is dense, so most of the work is sums of a few dense rows. Every row is
// aligned to a pack and padded with zeros to whole packs, so that no loop has a remainder. Each sum has a fixed order.

#include "core/optimizer/rows/sparse_rows.h"

#include <utility>

namespace shadowpair::optimizer {

/// A pack is as many numbers as fit in the widest register, or in a cache line.
inline constexpr int pack = 8;

constexpr int padded(int length) {
    return (length + pack - 1) / pack * pack;
}

class DenseRows {
public:
    DenseRows() = default;
    DenseRows(int rows, int columns) { reset(rows, columns); }
    DenseRows(const DenseRows& other) { *this = other; }
    DenseRows(DenseRows&& other) noexcept { *this = std::move(other); }
    DenseRows& operator=(const DenseRows& other);
    DenseRows& operator=(DenseRows&& other) noexcept;
    ~DenseRows() = default;

    /// Changes the shape and reuses the storage. The caller must then fill the cells and their padding.
    void reshape(int rows, int columns);
    /// Changes the shape and sets every cell to zero.
    void reset(int rows, int columns);

    int rows() const { return m_rows; }
    int columns() const { return m_columns; }
    /// Returns the length of a row with its padding.
    std::size_t stride() const { return m_stride; }
    std::span<double> operator[](int row) { return {m_cells + row * m_stride, m_stride}; }
    std::span<const double> operator[](int row) const { return {m_cells + row * m_stride, m_stride}; }

private:
    int m_rows = 0;
    int m_columns = 0;
    std::size_t m_stride = 0;
    /// The storage has a spare pack for alignment. Aligned allocation would leave glibc's heap full of unusable holes.
    std::vector<double> m_storage;
    double* m_cells = nullptr; ///< the first aligned number in `m_storage`
};

/// A tile is as many columns as a sum can keep in registers.
inline constexpr int tile = 4 * pack;

/// Computes sum -= Σ term.value·rows[term.index], from `firstColumn` on. `sum` may be part of another of the rows.
void subtractTerms(std::span<double> sum, std::span<const SparseEntry> terms, const DenseRows& rows, int firstColumn);
/// Computes sum -= Σ weights[k]·rows[firstRow + k], from `firstColumn` on.
void subtractRows(std::span<double> sum, std::span<const double> weights, const DenseRows& rows, int firstRow,
                  int firstColumn);
/// Computes sum = Σ term.value·rows[term.index], and `size` as the sum of those products' magnitudes.
void sumSizedTerms(std::span<double> sum, std::span<double> size, std::span<const SparseEntry> terms,
                   const DenseRows& rows);
/// Computes sum = Σ term.value·rows[term.index], with an exact 0 wherever the products cancel.
void sumTermsExactly(std::span<double> sum, std::span<const SparseEntry> terms, const DenseRows& rows);

/// Computes sum = Σ weights[k]·rows[k]. `sum` must be as long as the stride.
void sumRows(const DenseRows& rows, const double* weights, double* sum);
/// Computes sum = Σ weights[k]·|rows[k]|.
void sumRowSizes(const DenseRows& rows, const double* weights, double* sum);

/// Sets `products[row]` to that row times the padded `weights`, for each row in `chosen`.
void multiplyRows(const DenseRows& rows, std::span<const int> chosen, std::span<const double> weights,
                  double* products);
/// Sets `products[row]` to |that row| times the padded `weights`, for each row in `chosen`.
void multiplyRowSizes(const DenseRows& rows, std::span<const int> chosen, std::span<const double> weights,
                      double* products);

} // namespace shadowpair::optimizer
