#include "core/pairing/assignment/augmenter.h"

#include "core/optimizer/wide_loops.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

namespace shadowpair::assignment {
namespace {

constexpr std::size_t lanes = 8;

using Lanes = std::array<double, lanes>;

/// Finds the minimum by halves, so that few comparisons wait for one another.
inline double leastOf(const Lanes& each) {
    const auto lesser = [&](std::size_t lane) { return std::min(each[lane], each[lane + lanes / 2]); };
    const double first = std::min(lesser(0), lesser(1));
    const double second = std::min(lesser(2), lesser(3));
    return std::min(first, second);
}

/// Closes a row, lowers each other distance to `penalties` + `rowOffsets` + `offset` where that is less, and returns
/// the nearest row. It works in lanes, since branches would be unpredictable. `rows` contains 0, 1, 2 and so on.
SHADOWPAIR_WIDE_LOOPS int relaxRows(double* __restrict distances, double* __restrict rowOffsets,
                                    std::span<const double> rows, const double* __restrict penalties, double offset,
                                    double closed) {
    Lanes least{};
    least.fill(infinity);
    for (std::size_t first = 0; first < rows.size(); first += lanes) {
        SHADOWPAIR_VECTOR_LOOP
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            const std::size_t row = first + lane;
            const double closing = rows[row] == closed ? infinity : 0;
            rowOffsets[row] += closing;
            distances[row] = std::min(distances[row] + closing, penalties[row] + rowOffsets[row] + offset);
            least[lane] = std::min(double{least[lane]}, double{distances[row]});
        }
    }
    const double nearest = leastOf(least);
    least.fill(infinity);
    for (std::size_t first = 0; first < rows.size(); first += lanes) {
        SHADOWPAIR_VECTOR_LOOP
        for (std::size_t lane = 0; lane < lanes; ++lane)
            least[lane] =
                std::min(double{least[lane]}, rows[first + lane] + (distances[first + lane] > nearest ? infinity : 0));
    }
    return static_cast<int>(leastOf(least));
}

} // namespace

Augmenter::Augmenter(const Matrix& penalty)
    : m_penalty(penalty),
      m_distances((penalty.rows() + lanes - 1) / lanes * lanes),
      m_rowOffsets(m_distances.size(), infinity),
      m_rows(m_distances.size()),
      m_lastCells(2 * m_distances.size()) {
    const auto last = penalty.cells().last(std::min(m_distances.size(), penalty.cells().size()));
    std::ranges::copy_backward(last, m_lastCells.begin() + std::ssize(m_distances));
    std::iota(m_rows.begin(), m_rows.end(), 0);
    m_steps.reserve(penalty.rows());
}

const double* Augmenter::penaltiesOf(int column) const {
    const auto cells = m_penalty.cells().subspan(static_cast<std::size_t>(column) * m_penalty.rows());
    return cells.size() >= m_distances.size() ? cells.data() : &m_lastCells[m_distances.size() - cells.size()];
}

bool Augmenter::augment(Assignment::State& state, int start, const Rules& rules) {
    std::ranges::fill(m_distances, infinity);
    std::ranges::transform(state.rowPrice, m_rowOffsets.begin(), std::negate());
    for (int column = 0; column < rules.firstMovable; ++column)
        if (state.rowOf[column] >= 0)
            m_rowOffsets[state.rowOf[column]] = infinity;
    m_steps.clear();
    double reached = 0;
    for (int column = start, nearest = -1; column >= 0; column = state.columnOf[nearest]) {
        const double offset = reached - state.columnPrice[column];
        const int barred = column == start ? rules.forbiddenRow : -1;
        const double saved = barred >= 0 ? std::exchange(m_rowOffsets[barred], infinity) : 0;
        nearest = relaxRows(m_distances.data(), m_rowOffsets.data(), m_rows, penaltiesOf(column), offset, nearest);
        if (barred >= 0)
            m_rowOffsets[barred] = saved;
        reached = m_distances[nearest];
        if (std::isinf(reached) || reached > rules.longest)
            return false;
        m_steps.push_back({column, offset, nearest, reached});
    }
    flipPath(state, rules);
    state.columnPrice[start] += reached;
    for (int step = 0; step + 1 < count(m_steps); ++step) {
        const double gap = std::max(0.0, reached - m_steps[step].distance);
        state.rowPrice[m_steps[step].row] -= gap;
        state.columnPrice[m_steps[step + 1].column] += gap;
    }
    return true;
}

/// Reassigns the rows along the path. Only they need a predecessor, so it is worked out here and not in the search.
void Augmenter::flipPath(Assignment::State& state, const Rules& rules) const {
    for (int last = count(m_steps) - 1; last >= 0;) {
        const int row = m_steps[last].row;
        int from = last;
        double least = infinity;
        for (int step = row == rules.forbiddenRow ? 1 : 0; step <= last; ++step)
            if (const double through =
                    m_penalty(row, m_steps[step].column) - state.rowPrice[row] + m_steps[step].offset;
                through < least) {
                least = through;
                from = step;
            }
        state.columnOf[row] = m_steps[from].column;
        state.rowOf[m_steps[from].column] = row;
        last = from - 1;
    }
}

} // namespace shadowpair::assignment
