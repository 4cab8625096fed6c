#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace shadowpair {

/// Dense column-major storage. Arithmetic goes through `view()` in eigen_view.h, which keeps Eigen out of headers.
class Matrix {
public:
    Matrix() = default;
    Matrix(int rows, int columns, double fill = 0)
        : m_rows(rows), m_columns(columns), m_cells(static_cast<std::size_t>(rows) * columns, fill) {}

    int rows() const { return m_rows; }
    int columns() const { return m_columns; }
    bool empty() const { return m_cells.empty(); }

    double& operator()(int row, int column) { return m_cells[static_cast<std::size_t>(column) * m_rows + row]; }
    double operator()(int row, int column) const { return m_cells[static_cast<std::size_t>(column) * m_rows + row]; }

    std::span<double> cells() { return m_cells; }
    std::span<const double> cells() const { return m_cells; }

    /// Changes the shape and reuses the storage. The caller must then fill the cells.
    void reshape(int rows, int columns) {
        m_rows = rows;
        m_columns = columns;
        m_cells.resize(static_cast<std::size_t>(rows) * columns);
    }

    /// Returns these rows and columns, in the order given. An index of -1 gives a row or column of zeros.
    Matrix select(std::span<const int> rows, std::span<const int> columns) const;

    bool operator==(const Matrix&) const = default;

private:
    int m_rows = 0;
    int m_columns = 0;
    std::vector<double> m_cells;
};

/// Returns 0, 1, ..., count - 1.
std::vector<int> firstIndices(int count);

/// Returns the index at which a value first stands in a list, or the list's size if it is not there.
int placeIn(std::span<const int> list, int value);

/// Returns a container's size as the type that variables and matrix cells are indexed with.
template <typename Container>
int count(const Container& container) {
    return static_cast<int>(std::size(container));
}

} // namespace shadowpair
