#include "core/pairing/assignment.h"

#include "core/controller/controller.h"
#include "core/controller/eigen_view.h"
#include "core/optimizer/tolerances.h"
#include "core/optimizer/wide_loops.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

namespace shadowpair {
namespace {

using State = Assignment::State;

/// The Hungarian method's step: Dijkstra's search for the shortest augmenting path, which gives one more column a row.
class Augmenter {
public:
    /// The penalties must outlive the augmenter.
    explicit Augmenter(const Matrix& penalty);

    struct Rules {
        int firstMovable = 0;  ///< earlier columns keep their rows
        int forbiddenRow = -1; ///< the starting column may not take this row
        double longest = infinity;
    };

    /// Assigns the column `start`. If no path keeps to the rules, it leaves the state alone and returns false.
    bool augment(State& state, int start, const Rules& rules);

private:
    /// A column was scanned, and then the nearest open row was closed. That row's column is the next step's.
    struct Step {
        int column = 0;
        double offset = 0;
        int row = 0;
        double distance = 0;
    };

    /// Returns a column's penalties, which can be read as far as the padded length of `m_distances`.
    const double* penaltiesOf(int column) const;
    void flipPath(State& state, const Rules& rules) const;

    const Matrix& m_penalty;
    // A closed row has an infinite offset and distance, so that one loop without branches serves all rows. Closed rows
    // pad these vectors to whole registers.
    std::vector<double> m_distances;
    std::vector<double> m_rowOffsets; ///< minus the rows' prices
    std::vector<double> m_rows;       ///< 0, 1, 2 and so on
    std::vector<double> m_lastCells;  ///< a padded copy of the last penalties
    std::vector<Step> m_steps;
};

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

bool Augmenter::augment(State& state, int start, const Rules& rules) {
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
void Augmenter::flipPath(State& state, const Rules& rules) const {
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

double totalOf(const Matrix& penalty, const State& state) {
    double total = 0;
    for (int column = 0; column < penalty.columns(); ++column)
        total += penalty(state.rowOf[column], column);
    return total;
}

/// Returns the rows whose reduced penalty in this column is zero, to within a tie. `buffer` must have an entry for
/// every row.
SHADOWPAIR_WIDE_LOOPS std::span<const int> tightRows(const Matrix& penalty, const State& state, int column,
                                                     std::span<int> buffer) {
    const double* const cells = view(penalty).col(column).data();
    const double* const rowPrices = state.rowPrice.data();
    const double columnPrice = state.columnPrice[column];
    const auto isTight = [&](int row) { return cells[row] - rowPrices[row] - columnPrice <= tolerance::tiedPenalty; };
    // Most columns have one or two, and a count and a sum find those without a branch.
    std::int64_t tight = 0;
    std::int64_t sum = 0;
    for (int row = 0, rows = penalty.rows(); row < rows; ++row) {
        tight += isTight(row) ? 1 : 0;
        sum += isTight(row) ? row : 0;
    }
    if (const int own = state.rowOf[column]; tight <= 2 && isTight(own)) {
        const auto other = static_cast<int>(tight == 2 ? sum - own : own);
        buffer[tight - 1] = std::max(own, other);
        buffer[0] = std::min(own, other);
        return buffer.first(tight);
    }
    std::size_t found = 0;
    for (int row = 0; row < penalty.rows(); ++row)
        if (isTight(row))
            buffer[found++] = row;
    return buffer.first(found);
}

State emptyState(int size) {
    return {std::vector(size, -1), std::vector(size, -1), std::vector(size, 0.0), std::vector(size, 0.0)};
}

/// Whatever the rows' prices, a column may be priced at its cheapest row, and take that row if it is free. Returns how
/// many columns are left without one, and stops once that is more than `mostLeft`.
int takeCheapestRows(const Matrix& penalty, std::span<const int> rowsBefore, int mostLeft, State& state) {
    Eigen::ArrayXd reduced;
    int left = 0;
    for (int column = 0; column < penalty.columns() && left <= mostLeft; ++column) {
        reduced = view(penalty).col(column) - view(state.rowPrice);
        const double least = reduced.minCoeff();
        int cheapest = rowsBefore[column];
        if (cheapest < 0 || reduced[cheapest] > least)
            cheapest = static_cast<int>(std::ranges::find(reduced, least) - reduced.begin());
        if (!std::isfinite(least) || state.columnOf[cheapest] >= 0) {
            ++left;
            continue;
        }
        state.columnPrice[column] = least;
        state.columnOf[cheapest] = column;
        state.rowOf[column] = cheapest;
    }
    return left;
}

/// Solves the transposed problem. Every column wants the same few rows, those of the MVs that cost most, so the
/// columns' augmenting paths are long. The rows' paths are short, if the rows with the most at stake choose first.
std::optional<State> solveByRows(const Matrix& penalty) {
    const int size = penalty.rows();
    Matrix transposed(size, size);
    view(transposed) = view(penalty).transpose();
    std::vector<std::pair<double, int>> order(size);
    for (int row = 0; row < size; ++row)
        order[row] = {view(transposed).col(row).minCoeff(), row};
    std::ranges::sort(order);
    State state = emptyState(size);
    Augmenter augmenter(transposed);
    for (const auto& [least, row] : order)
        if (!augmenter.augment(state, row, {}))
            return std::nullopt;
    std::swap(state.rowOf, state.columnOf);
    std::swap(state.rowPrice, state.columnPrice);
    return state;
}

/// Returns row prices for a warm start. An unknown one becomes the highest that keeps the known columns dual feasible.
std::vector<double> startingPrices(const State& start, const Matrix& penalty) {
    std::vector<double> prices = start.rowPrice;
    for (int row = 0; row < count(prices); ++row) {
        for (int column = 0; std::isnan(start.rowPrice[row]) && column < count(prices); ++column)
            prices[row] = std::fmin(prices[row], penalty(row, column) - start.columnPrice[column]);
        prices[row] = std::isfinite(prices[row]) ? prices[row] : 0;
    }
    // Only the prices' differences matter. Shifting them stops a drift from solve to solve, and clamping them keeps a
    // stray one from costing digits.
    constexpr double widestSpread = 1e3;
    const double highest = std::ranges::max(prices);
    for (double& price : prices)
        price = std::max(price - highest, -widestSpread);
    return prices;
}

/// Returns the columns that may be in a tie, in ascending order. A tie is a cycle of columns that can take each other's
/// rows at no cost, so any column that can take none of the remaining columns' rows is peeled off.
std::vector<int> tieCandidates(const Matrix& penalty, const State& state) {
    struct Taker {
        int column = 0;
        int next = -1; ///< the next taker of the same row
    };
    const int size = penalty.columns();
    std::vector<int> choices(size);
    std::vector<int> firstTakers(size, -1);
    std::vector<int> buffer(size);
    std::vector<Taker> takers;
    takers.reserve(size);
    for (int column = 0; column < size; ++column)
        for (const int row : tightRows(penalty, state, column, buffer))
            if (row != state.rowOf[column]) {
                ++choices[column];
                takers.push_back({column, std::exchange(firstTakers[row], count(takers))});
            }
    std::vector<int>& peeled = buffer;
    peeled.clear();
    for (int column = 0; column < size; ++column)
        if (choices[column] == 0)
            peeled.push_back(column);
    for (std::size_t next = 0; next < peeled.size(); ++next)
        for (int taker = firstTakers[state.rowOf[peeled[next]]]; taker >= 0; taker = takers[taker].next)
            if (--choices[takers[taker].column] == 0)
                peeled.push_back(takers[taker].column);
    std::vector<int> candidates;
    for (int column = 0; column < size && count(peeled) < size; ++column)
        if (choices[column] > 0)
            candidates.push_back(column);
    return candidates;
}

/// Gives each candidate column in turn the earliest row that keeps the total within a tie of the least.
std::vector<int> breakTiesInOrder(const Matrix& penalty, std::span<const int> candidates, State state, double least) {
    Augmenter augmenter(penalty);
    State trial;
    std::vector<int> rows(penalty.rows());
    for (const int column : candidates)
        for (const int row : tightRows(penalty, state, column, rows)) {
            if (row >= state.rowOf[column])
                break;
            const int displaced = state.columnOf[row];
            if (displaced < column)
                continue;
            trial = state;
            trial.columnOf[trial.rowOf[column]] = -1;
            trial.rowOf[displaced] = -1;
            trial.rowOf[column] = row;
            trial.columnOf[row] = column;
            if (augmenter.augment(trial, displaced, {.firstMovable = column + 1, .longest = tolerance::tiedPenalty}) &&
                totalOf(penalty, trial) <= least + tolerance::tiedPenalty)
                state = trial;
        }
    return std::move(state.rowOf);
}

} // namespace

std::optional<Assignment> Assignment::solve(const Matrix& penalty, const Assignment& start) {
    const int size = penalty.rows();
    Assignment result;
    State& state = result.m_least = emptyState(size);
    const int mostLeft = size / 4; // with more, the start is of no use
    const bool warm = size > 0 && count(start.m_least.rowOf) == size;
    if (warm)
        state.rowPrice = startingPrices(start.m_least, penalty);
    if (warm && takeCheapestRows(penalty, start.m_least.rowOf, mostLeft, state) <= mostLeft) {
        Augmenter augmenter(penalty);
        for (int column = 0; column < size; ++column)
            if (state.rowOf[column] < 0 && !augmenter.augment(state, column, {}))
                return std::nullopt;
    } else if (auto found = solveByRows(penalty)) {
        state = std::move(*found);
    } else {
        return std::nullopt;
    }
    result.m_total = totalOf(penalty, state);
    result.m_tieCandidates = tieCandidates(penalty, state);
    result.m_chosen = result.m_tieCandidates.empty()
                          ? state.rowOf
                          : breakTiesInOrder(penalty, result.m_tieCandidates, state, result.m_total);
    return result;
}

Assignment Assignment::carriedOver(std::span<const int> oldRows, std::span<const int> oldColumns) const {
    const int size = count(oldRows);
    Assignment hint;
    State& state = hint.m_least;
    state = {std::vector(size, -1), {}, std::vector(size, unknown), std::vector(size, unknown)};
    std::vector<int> newRows(m_least.rowOf.size(), -1);
    for (int row = 0; row < size; ++row)
        if (const int old = oldRows[row]; old >= 0) {
            newRows[old] = row;
            state.rowPrice[row] = m_least.rowPrice[old];
        }
    for (int column = 0; column < size; ++column)
        if (const int old = oldColumns[column]; old >= 0) {
            state.rowOf[column] = newRows[m_least.rowOf[old]];
            state.columnPrice[column] = m_least.columnPrice[old];
        }
    return hint;
}

bool Assignment::breakTies(const Matrix& penalty, std::span<const Matrix> finer) {
    // The assignments with the least total are exactly those whose pairs all have a reduced penalty of 0.
    Matrix left = penalty;
    Assignment last = *this;
    for (const Matrix& next : finer) {
        double largest = 0;
        for (int column = 0; column < left.columns(); ++column)
            for (int row = 0; row < left.rows(); ++row) {
                double& cell = left(row, column);
                const bool open =
                    row == last.m_chosen[column] ||
                    cell - last.m_least.rowPrice[row] - last.m_least.columnPrice[column] <= tolerance::tiedPenalty;
                cell = open ? next(row, column) : std::numeric_limits<double>::infinity();
                largest = open ? std::max(largest, std::abs(cell)) : largest;
            }
        for (double& cell : left.cells())
            cell /= largest > 0 ? largest : 1;
        last = solve(left, {}).value_or(last);
    }
    m_chosen = last.m_chosen;
    return last.tied(left);
}

bool Assignment::tied(const Matrix& penalty) const {
    if (m_chosen != m_least.rowOf)
        return true;
    if (m_tieCandidates.empty())
        return false;
    // The single reduced penalties depend on where the search began, but a whole cycle's sum does not.
    Augmenter augmenter(penalty);
    State without;
    for (const int column : m_tieCandidates) {
        without = m_least;
        const int row = std::exchange(without.rowOf[column], -1);
        without.columnOf[row] = -1;
        if (augmenter.augment(without, column, {.forbiddenRow = row, .longest = tolerance::tiedPenalty}))
            return true;
    }
    return false;
}

std::optional<Assignment::RunnerUp> Assignment::runnerUp(const Matrix& penalty, int column) const {
    const int row = m_chosen[column];
    if (m_least.rowOf[column] != row)
        return RunnerUp{m_least.rowOf[column], 0};
    State without = m_least;
    without.rowOf[column] = without.columnOf[row] = -1;
    if (!Augmenter(penalty).augment(without, column, {.forbiddenRow = row}))
        return std::nullopt;
    const double margin = totalOf(penalty, without) - m_total;
    return RunnerUp{without.rowOf[column], margin <= tolerance::tiedPenalty ? 0 : margin};
}

} // namespace shadowpair
