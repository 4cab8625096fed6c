#include "core/pairing/assignment.h"

#include "core/controller/controller.h"
#include "core/controller/eigen_view.h"
#include "core/optimizer/tolerances.h"
#include "core/pairing/assignment/augmenter.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace shadowpair {
namespace {

using State = Assignment::State;
using assignment::Augmenter;

double reducedPenalty(const Matrix& penalty, const State& state, int row, int column) {
    return penalty(row, column) - state.rowPrice[row] - state.columnPrice[column];
}

double totalOf(const Matrix& penalty, const State& state) {
    double total = 0;
    for (int column = 0; column < penalty.columns(); ++column)
        total += penalty(state.rowOf[column], column);
    return total;
}

/// Row prices to start from. One that is not known is the highest that leaves the row no bargain for a known column.
std::vector<double> startingPrices(const State& similar, const Matrix& penalty) {
    std::vector<double> prices = similar.rowPrice;
    for (int row = 0; row < count(prices); ++row) {
        for (int column = 0; std::isnan(similar.rowPrice[row]) && column < count(prices); ++column)
            prices[row] = std::fmin(prices[row], penalty(row, column) - similar.columnPrice[column]);
        prices[row] = std::isfinite(prices[row]) ? prices[row] : 0;
    }
    // Only the differences matter, and they would sink further with every solve. Nor may a stray one cost digits.
    constexpr double widestSpread = 1e3;
    const double highest = std::ranges::max(prices);
    for (double& price : prices)
        price = std::max(price - highest, -widestSpread);
    return prices;
}

/// Gives each column in turn the earliest row that keeps the total within a tie of the least.
std::vector<int> breakTies(const Matrix& penalty, Augmenter& augmenter, State state, double least) {
    State trial;
    for (int column = 0; column < penalty.columns(); ++column)
        for (int row = 0; row < state.rowOf[column]; ++row) {
            if (!(reducedPenalty(penalty, state, row, column) <= tolerance::tiedPenalty))
                continue;
            const int displaced = state.columnOf[row];
            if (displaced < column)
                continue;
            trial = state;
            trial.columnOf[trial.rowOf[column]] = -1;
            trial.rowOf[displaced] = -1;
            trial.rowOf[column] = row;
            trial.columnOf[row] = column;
            if (augmenter.place(trial, displaced, {.firstMovable = column + 1, .longest = tolerance::tiedPenalty}) &&
                totalOf(penalty, trial) <= least + tolerance::tiedPenalty)
                state = trial;
        }
    return std::move(state.rowOf);
}

} // namespace

std::optional<Assignment> Assignment::solve(const Matrix& penalty) {
    return solveFrom({}, penalty);
}

std::optional<Assignment> Assignment::solveFrom(const Assignment& similar, const Matrix& penalty) {
    const int size = penalty.rows();
    Assignment result;
    State& state = result.m_least;
    state = {std::vector(size, -1), std::vector(size, -1), std::vector(size, 0.0), std::vector(size, 0.0)};
    const bool warm = size > 0 && count(similar.m_least.rowOf) == size;
    if (warm)
        state.rowPrice = startingPrices(similar.m_least, penalty);
    // Whatever the rows' prices, a column may be priced at its cheapest row, and take that row if it is free.
    Eigen::ArrayXd reduced;
    for (int column = 0; column < size; ++column) {
        reduced = view(penalty).col(column) - view(state.rowPrice);
        const double least = reduced.minCoeff();
        int cheapest = warm ? similar.m_least.rowOf[column] : -1;
        if (cheapest < 0 || reduced[cheapest] > least)
            cheapest = static_cast<int>(std::ranges::find(reduced, least) - reduced.begin());
        if (!std::isfinite(least))
            return std::nullopt;
        state.columnPrice[column] = least;
        if (state.columnOf[cheapest] < 0) {
            state.columnOf[cheapest] = column;
            state.rowOf[column] = cheapest;
        }
    }
    Augmenter augmenter(penalty);
    for (int column = 0; column < size; ++column)
        if (state.rowOf[column] < 0 && !augmenter.place(state, column, {}))
            return std::nullopt;
    result.m_total = totalOf(penalty, state);
    result.m_chosen = breakTies(penalty, augmenter, state, result.m_total);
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

/// Another exists only if some columns can take each other's rows, round a cycle, at no rise. A column that can take no
/// row of those left is on no cycle, and is peeled off.
bool Assignment::tied(const Matrix& penalty) const {
    if (m_chosen != m_least.rowOf)
        return true;
    const int size = penalty.columns();
    std::vector<int> choices(size);
    std::vector<std::pair<int, int>> takers; // a column, and another that may take its row
    for (int column = 0; column < size; ++column)
        for (int row = 0; row < size; ++row)
            if (reducedPenalty(penalty, m_least, row, column) <= tolerance::tiedPenalty &&
                row != m_least.rowOf[column]) {
                ++choices[column];
                takers.emplace_back(m_least.columnOf[row], column);
            }
    std::ranges::sort(takers);
    std::vector<int> peeled = firstIndices(size);
    std::erase_if(peeled, [&](int column) { return choices[column] > 0; });
    for (std::size_t next = 0; next < peeled.size(); ++next)
        for (const auto& [owner, taker] :
             std::ranges::equal_range(takers, peeled[next], {}, &std::pair<int, int>::first))
            if (--choices[taker] == 0)
                peeled.push_back(taker);
    // Which rises are each small depends on the prices, and so on where the search began. Their sum doesn't.
    Augmenter augmenter(penalty);
    State without;
    for (int column = 0; column < size; ++column) {
        if (choices[column] == 0)
            continue;
        without = m_least;
        const int row = std::exchange(without.rowOf[column], -1);
        without.columnOf[row] = -1;
        if (augmenter.place(without, column, {.forbiddenRow = row, .longest = tolerance::tiedPenalty}))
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
    if (!Augmenter(penalty).place(without, column, {.forbiddenRow = row}))
        return std::nullopt;
    const double margin = totalOf(penalty, without) - m_total;
    return RunnerUp{without.rowOf[column], margin <= tolerance::tiedPenalty ? 0 : margin};
}

} // namespace shadowpair
