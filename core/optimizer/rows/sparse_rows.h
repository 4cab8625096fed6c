#pragma once

#include "core/controller/matrix.h"

namespace shadowpair::optimizer {

struct SparseEntry {
    int index = 0;
    double value = 0;
};

/// The entries of a matrix that are not zero, row by row.
class SparseRows {
public:
    SparseRows() = default;
    explicit SparseRows(const Matrix& matrix);

    int rows() const { return count(m_ends) - 1; }
    std::span<const SparseEntry> operator[](int row) const {
        return {m_entries.data() + m_ends[row], m_entries.data() + m_ends[row + 1]};
    }
    std::span<SparseEntry> operator[](int row) {
        return {m_entries.data() + m_ends[row], m_entries.data() + m_ends[row + 1]};
    }

    /// Appends an entry to the row that has not been ended yet.
    void add(int index, double value) { m_entries.push_back({index, value}); }
    void clear() {
        m_entries.clear();
        m_ends.resize(1);
    }
    void endRow() { m_ends.push_back(count(m_entries)); }

private:
    std::vector<SparseEntry> m_entries;
    std::vector<int> m_ends{0};
};

} // namespace shadowpair::optimizer
