#include "core/optimizer/rows/dense_rows.h"

#include "core/optimizer/tolerances.h"
#include "core/optimizer/wide_loops.h"

#include <algorithm>
#include <array>
#include <memory>
#include <utility>

namespace shadowpair::optimizer {
namespace {

template <std::size_t Packs>
using Width = std::integral_constant<std::size_t, Packs * pack>;

/// Calls `work(first, width)` over a padded length, with the width a constant, so that a tile of a sum can stay in
/// registers.
template <typename Work>
inline void forEachTile(std::size_t length, Work work) {
    std::size_t first = 0;
    static_assert(Width<4>() == tile);
    for (; first + tile <= length; first += tile)
        work(first, Width<4>());
    if (length - first == Width<3>())
        work(first, Width<3>());
    else if (length - first == Width<2>())
        work(first, Width<2>());
    else if (length > first)
        work(first, Width<1>());
}

template <std::size_t Length>
using Tile = std::array<double, Length>;

template <typename Finish>
inline void sumSized(std::span<const SparseEntry> terms, const DenseRows& rows, Finish finish) {
    forEachTile(rows.stride(), [&](std::size_t first, auto width) {
        Tile<width> sums{};
        Tile<width> sizes{};
        for (const SparseEntry term : terms) {
            const double* const row = &rows[term.index][first];
            SHADOWPAIR_VECTOR_LOOP
            for (std::size_t i = 0; i < width; ++i) {
                const double product = term.value * row[i];
                sums[i] += product;
                sizes[i] += std::abs(product);
            }
        }
        finish(first, sums, sizes);
    });
}

template <typename Take>
inline void sumAll(const DenseRows& rows, const double* weights, double* sum, Take take) {
    forEachTile(rows.stride(), [&](std::size_t first, auto width) {
        Tile<width> sums{};
        for (int row = 0; row < rows.rows(); ++row) {
            const double* const cells = &rows[row][first];
            SHADOWPAIR_VECTOR_LOOP
            for (std::size_t i = 0; i < width; ++i)
                sums[i] += weights[row] * take(cells[i]);
        }
        std::ranges::copy(sums, sum + first);
    });
}

template <typename Take>
inline void multiplyChosen(const DenseRows& rows, std::span<const int> chosen, std::span<const double> weights,
                           double* products, Take take) {
    for (const int row : chosen) {
        const double* const cells = rows[row].data();
        Tile<pack> sums{};
        for (std::size_t first = 0; first < weights.size(); first += pack) {
            SHADOWPAIR_VECTOR_LOOP
            for (std::size_t i = 0; i < pack; ++i)
                sums[i] += weights[first + i] * take(cells[first + i]);
        }
        products[row] = ((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7]));
    }
}

constexpr auto valueOf = [](double cell) { return cell; };
constexpr auto magnitudeOf = [](double cell) { return std::abs(cell); };

} // namespace

DenseRows& DenseRows::operator=(const DenseRows& other) {
    if (this != &other) {
        reshape(other.m_rows, other.m_columns);
        std::copy_n(other.m_cells, m_rows * m_stride, m_cells);
    }
    return *this;
}

DenseRows& DenseRows::operator=(DenseRows&& other) noexcept {
    std::swap(m_rows, other.m_rows);
    std::swap(m_columns, other.m_columns);
    std::swap(m_stride, other.m_stride);
    std::swap(m_storage, other.m_storage);
    std::swap(m_cells, other.m_cells);
    return *this;
}

void DenseRows::reshape(int rows, int columns) {
    m_rows = rows;
    m_columns = columns;
    m_stride = padded(columns);
    if (const std::size_t needed = rows * m_stride + pack; m_storage.size() < needed) {
        m_storage.assign(needed, 0);
        void* start = m_storage.data();
        std::size_t bytes = needed * sizeof(double);
        m_cells = static_cast<double*>(std::align(pack * sizeof(double), 0, start, bytes));
    }
}

void DenseRows::reset(int rows, int columns) {
    const std::size_t had = m_storage.size();
    reshape(rows, columns);
    if (m_storage.size() == had)
        std::fill_n(m_cells, rows * m_stride, 0.0);
}

SHADOWPAIR_WIDE_LOOPS void subtractTerms(std::span<double> sum, std::span<const SparseEntry> terms,
                                         const DenseRows& rows, int firstColumn) {
    forEachTile(sum.size(), [&](std::size_t first, auto width) {
        Tile<width> sums{};
        std::copy_n(&sum[first], width(), sums.begin());
        for (const SparseEntry term : terms) {
            const double* const row = &rows[term.index][firstColumn + first];
            SHADOWPAIR_VECTOR_LOOP
            for (std::size_t i = 0; i < width; ++i)
                sums[i] -= term.value * row[i];
        }
        std::ranges::copy(sums, &sum[first]);
    });
}

SHADOWPAIR_WIDE_LOOPS void subtractRows(std::span<double> sum, std::span<const double> weights, const DenseRows& rows,
                                        int firstRow, int firstColumn) {
    forEachTile(sum.size(), [&](std::size_t first, auto width) {
        Tile<width> sums{};
        std::copy_n(&sum[first], width(), sums.begin());
        for (int k = 0; k < count(weights); ++k) {
            const double* const row = &rows[firstRow + k][firstColumn + first];
            SHADOWPAIR_VECTOR_LOOP
            for (std::size_t i = 0; i < width; ++i)
                sums[i] -= weights[k] * row[i];
        }
        std::ranges::copy(sums, &sum[first]);
    });
}

SHADOWPAIR_WIDE_LOOPS void sumSizedTerms(std::span<double> sum, std::span<double> size,
                                         std::span<const SparseEntry> terms, const DenseRows& rows) {
    sumSized(terms, rows, [&](std::size_t first, const auto& sums, const auto& sizes) {
        std::ranges::copy(sums, &sum[first]);
        std::ranges::copy(sizes, &size[first]);
    });
}

SHADOWPAIR_WIDE_LOOPS void sumTermsExactly(std::span<double> sum, std::span<const SparseEntry> terms,
                                           const DenseRows& rows) {
    sumSized(terms, rows, [&](std::size_t first, const auto& sums, const auto& sizes) {
        SHADOWPAIR_VECTOR_LOOP
        for (std::size_t i = 0; i < sums.size(); ++i)
            sum[first + i] = unlessCancelled(sums[i], sizes[i]);
    });
}

SHADOWPAIR_WIDE_LOOPS void sumRows(const DenseRows& rows, const double* weights, double* sum) {
    sumAll(rows, weights, sum, valueOf);
}

SHADOWPAIR_WIDE_LOOPS void sumRowSizes(const DenseRows& rows, const double* weights, double* sum) {
    sumAll(rows, weights, sum, magnitudeOf);
}

SHADOWPAIR_WIDE_LOOPS void multiplyRows(const DenseRows& rows, std::span<const int> chosen,
                                        std::span<const double> weights, double* products) {
    multiplyChosen(rows, chosen, weights, products, valueOf);
}

SHADOWPAIR_WIDE_LOOPS void multiplyRowSizes(const DenseRows& rows, std::span<const int> chosen,
                                            std::span<const double> weights, double* products) {
    multiplyChosen(rows, chosen, weights, products, magnitudeOf);
}

} // namespace shadowpair::optimizer
