#pragma once

// Gains are sparse and their inverse is dense, so the work on both is sums of a few dense rows. Every row is padded
// with zeros to whole packs and starts on one, so that no loop has an odd end. The order of each sum is fixed.

#include "core/optimizer/rows/sparse_rows.h"

#include <utility>

namespace shadowpair::optimizer {

/// As many numbers as the widest register, or a line of the cache, holds.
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

    /// Keeps its storage. The cells and their padding are then for the caller to fill.
    void reshape(int rows, int columns);
    /// The same, with all of them zero.
    void reset(int rows, int columns);

    int rows() const { return m_rows; }
    int columns() const { return m_columns; }
    /// The length of a row with its padding.
    std::size_t stride() const { return m_stride; }
    std::span<double> operator[](int row) { return {m_cells + row * m_stride, m_stride}; }
    std::span<const double> operator[](int row) const { return {m_cells + row * m_stride, m_stride}; }

private:
    int m_rows = 0;
    int m_columns = 0;
    std::size_t m_stride = 0;
    /// With a pack to spare. Asking for aligned memory instead leaves glibc's heap full of holes that nothing fits.
    std::vector<double> m_room;
    double* m_cells = nullptr; ///< the start of the room's first pack
};

/// As many columns as a sum can keep in registers.
inline constexpr int stretch = 4 * pack;

/// Takes from `sum` each term's value times the row that it names, from `firstColumn` on. `sum` may be part of another
/// of the rows.
void subtractTerms(std::span<double> sum, std::span<const SparseEntry> terms, const DenseRows& rows, int firstColumn);
/// The same for the rows from `firstRow` on, with a weight for each.
void subtractRows(std::span<double> sum, std::span<const double> weights, const DenseRows& rows, int firstRow,
                  int firstColumn);
/// Sets `sum` to the sum of the terms' products, and `size` to that of their magnitudes.
void sumSizedTerms(std::span<double> sum, std::span<double> size, std::span<const SparseEntry> terms,
                   const DenseRows& rows);
/// Sets `sum` to the sum of those products, with an exact 0 wherever they cancel.
void sumTermsExactly(std::span<double> sum, std::span<const SparseEntry> terms, const DenseRows& rows);

/// The sum of all rows, with a weight for each. It fills a row's stride.
void sumRows(const DenseRows& rows, const double* weights, double* sum);
/// The same for the magnitudes of their cells.
void sumRowSizes(const DenseRows& rows, const double* weights, double* sum);

/// Sets `products[row]` to that row times the padded `weights`, for each row in `chosen`.
void multiplyRows(const DenseRows& rows, std::span<const int> chosen, std::span<const double> weights,
                  double* products);
/// The same for the magnitudes of their cells.
void multiplyRowSizes(const DenseRows& rows, std::span<const int> chosen, std::span<const double> weights,
                      double* products);

} // namespace shadowpair::optimizer
