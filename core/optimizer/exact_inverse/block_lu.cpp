#include "core/optimizer/exact_inverse/block_lu.h"

#include "core/optimizer/wide_loops.h"

#include <algorithm>
#include <cmath>

namespace shadowpair::optimizer {
namespace {

constexpr int unseen = -1;

/// Subtracts a multiple of the pivot's row from each of `rows`, and stores that multiplier in the step's column.
SHADOWPAIR_WIDE_LOOPS void clearColumn(DenseRows& factors, std::span<const int> rows, int pivot, int step, int end,
                                       double* __restrict source) {
    const double* const given = factors[pivot].data();
    const std::ptrdiff_t from = step / pack * pack;
    for (std::ptrdiff_t first = from; first < end; first += pack) {
        SHADOWPAIR_VECTOR_LOOP
        for (std::ptrdiff_t i = 0; i < pack; ++i) {
            const double cell = given[first + i];
            source[first + i] = first + i > step ? cell : 0; // the earlier multipliers must stay
        }
    }
    for (const int row : rows) {
        double* __restrict const target = factors[row].data();
        const double factor = target[step] / given[step];
        for (std::ptrdiff_t first = from; first < end; first += pack) {
            SHADOWPAIR_VECTOR_LOOP
            for (std::ptrdiff_t i = 0; i < pack; ++i)
                target[first + i] -= factor * source[first + i];
        }
        target[step] = factor;
    }
}

SHADOWPAIR_WIDE_LOOPS void divideAll(std::span<double> cells, double divisor) {
    for (double& cell : cells)
        cell /= divisor;
}

} // namespace

bool BlockFinder::find(const SparseRows& matrix, BlockForm& form) {
    for (std::vector<int>* marks : {&m_rowOf, &m_triedBy, &m_lowLink})
        marks->assign(matrix.rows(), unseen);
    for (std::vector<int>* list : {&form.rows, &form.columns, &form.blockEnds})
        list->clear();
    for (int row = 0; row < matrix.rows(); ++row)
        if (!match(matrix, row, row))
            return false;
    for (int column = 0; column < matrix.rows(); ++column)
        if (m_lowLink[column] == unseen)
            visit(matrix, column, form);
    for (const int column : form.columns)
        form.rows.push_back(m_rowOf[column]);
    return true;
}

bool BlockFinder::match(const SparseRows& matrix, int row, int search) {
    for (const bool displace : {false, true})
        for (const auto& [column, value] : matrix[row]) {
            if (m_triedBy[column] == search || (m_rowOf[column] >= 0) != displace)
                continue;
            m_triedBy[column] = search;
            if (!displace || match(matrix, m_rowOf[column], search)) {
                m_rowOf[column] = row;
                return true;
            }
        }
    return false;
}

void BlockFinder::visit(const SparseRows& matrix, int column, BlockForm& form) {
    const int depth = m_lowLink[column] = count(m_stack);
    m_stack.push_back(column);
    int lowLink = depth;
    for (const auto& [other, value] : matrix[m_rowOf[column]]) {
        if (m_lowLink[other] == unseen)
            visit(matrix, other, form);
        lowLink = std::min(lowLink, m_lowLink[other]);
    }
    m_lowLink[column] = lowLink;
    if (lowLink < depth)
        return;
    std::sort(m_stack.begin() + depth, m_stack.end());
    for (const int member : std::span(m_stack).subspan(depth)) {
        m_lowLink[member] = matrix.rows(); // deeper than the stack can be, since the column has its block
        form.columns.push_back(member);
    }
    m_stack.resize(depth);
    form.blockEnds.push_back(count(form.columns));
}

bool BlockLu::factor(SparseRows& matrix) {
    if (!m_finder.find(matrix, m_form))
        return false;
    const int size = matrix.rows();
    m_positionOfColumn.resize(size);
    m_extents.resize(size);
    m_touched.resize(size);
    for (int first = 0; const int end : m_form.blockEnds)
        for (const int start = first; first < end; ++first) {
            m_positionOfColumn[m_form.columns[first]] = first;
            m_extents[m_form.rows[first]] = {end, start};
        }
    m_factors.reset(size, size);
    m_pivotRow.reshape(1, size);
    m_earlier.clear();
    for (int row = 0; row < size; ++row) {
        Extent& extent = m_extents[row];
        const int blockStart = extent.end;
        for (auto& [position, value] : matrix[row])
            if (position = m_positionOfColumn[position]; position < blockStart) {
                m_earlier.add(position, value);
            } else {
                m_factors[row][position] = value;
                extent = {std::min(extent.start, position), std::max(extent.end, position + 1)};
            }
        m_earlier.endRow();
    }
    for (int first = 0; const int end : m_form.blockEnds) {
        if (!eliminate(first, end))
            return false;
        first = end;
    }
    return true;
}

bool BlockLu::eliminate(int first, int end) {
    std::vector<int>& order = m_form.rows;
    for (int step = first; step < end; ++step) {
        int found = 0;
        int best = step;
        double largest = 0;
        for (int position = step; position < end; ++position) {
            const double size = std::abs(m_factors[order[position]][step]);
            m_touched[found] = order[position];
            found += size != 0 ? 1 : 0;
            best = size > largest ? position : best;
            largest = std::max(largest, size);
        }
        if (largest == 0)
            return false;
        std::swap(order[step], order[best]);
        if (found == 1)
            continue;
        const int pivot = order[step];
        *std::ranges::find(m_touched, pivot) = m_touched[found - 1];
        const auto others = std::span(m_touched).first(found - 1);
        clearColumn(m_factors, others, pivot, step, m_extents[pivot].end, m_pivotRow[0].data());
        for (const int row : others)
            m_extents[row].end = std::max(m_extents[row].end, m_extents[pivot].end);
    }
    return true;
}

void BlockLu::solve(const DenseRows* rightSide, DenseRows& solution) const {
    const int size = m_factors.rows();
    solution.reset(size, size);
    for (int position = 0; position < size; ++position)
        if (const int row = m_form.rows[position]; rightSide != nullptr)
            std::ranges::copy((*rightSide)[row], solution[position].begin());
        else
            solution[position][row] = 1;
    // Solving one tile of columns at a time keeps the work in the nearest cache.
    for (int column = 0; column < size; column += tile) {
        const auto hasItsOne = [&](int row) { return rightSide != nullptr || (row >= column && row < column + tile); };
        solveTile(solution, column,
                  static_cast<int>(std::ranges::find_if(m_form.rows, hasItsOne) - m_form.rows.begin()));
    }
}

void BlockLu::solveTile(DenseRows& solution, int column, int firstLive) const {
    const auto width = std::min<std::size_t>(tile, solution.stride() - column);
    for (int first = 0; const int end : m_form.blockEnds) {
        for (int position = std::max(first, firstLive); position < end; ++position) {
            const int row = m_form.rows[position];
            const std::span<double> cells = solution[position].subspan(column, width);
            if (!m_earlier[row].empty())
                subtractTerms(cells, m_earlier[row], solution, column);
            if (const int start = std::max(m_extents[row].start, firstLive); start < position)
                subtractRows(cells, m_factors[row].subspan(start, position - start), solution, start, column);
        }
        for (int position = end - 1; end > firstLive && position >= first; --position) {
            const int row = m_form.rows[position];
            const std::span<double> cells = solution[position].subspan(column, width);
            if (const int later = m_extents[row].end - position - 1; later > 0)
                subtractRows(cells, m_factors[row].subspan(position + 1, later), solution, position + 1, column);
            divideAll(cells, m_factors[row][position]);
        }
        first = end;
    }
}

} // namespace shadowpair::optimizer
