#include "core/pairing/assignment.h"

#include "core/controller/controller.h"
#include "core/controller/eigen_view.h"
#include "core/optimizer/tolerances.h"
#include "core/optimizer/wide_loops.h"
#include "core/pairing/assignment/augmenter.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace shadowpair {
namespace {

using State = Assignment::State;
using assignment::Augmenter;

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
std::vector<int> breakTies(const Matrix& penalty, std::span<const int> candidates, State state, double least) {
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
                          : breakTies(penalty, result.m_tieCandidates, state, result.m_total);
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
