#pragma once

#include "core/controller/matrix.h"

#include <optional>

namespace shadowpair {

/// One row for each column of a square matrix, with the least total. An infinite entry is a forbidden pair.
class Assignment {
public:
    /// Nothing if every assignment needs a forbidden pair. Among totals within tolerance::tiedPenalty of the least,
    /// the first column takes the earliest row that it can, then the second, and so on.
    static std::optional<Assignment> solve(const Matrix& penalty);
    /// The same answer, much sooner if `similar` was solved for nearly these penalties. One of another size is ignored.
    static std::optional<Assignment> solveFrom(const Assignment& similar, const Matrix& penalty);

    /// Only for `solveFrom`, where rows and columns have come or gone. Each list has the old index of each new one, or
    /// -1.
    Assignment carriedOver(std::span<const int> oldRows, std::span<const int> oldColumns) const;

    const std::vector<int>& rowOfColumn() const { return m_chosen; }
    double total() const { return m_total; }

    /// The best assignment without a column's chosen pair.
    struct RunnerUp {
        int row = 0;       ///< what the column takes instead
        double margin = 0; ///< the rise in the total; exactly 0 for a tie
    };
    /// Nothing if the pair is forced. `penalty` is the matrix that was solved.
    std::optional<RunnerUp> runnerUp(const Matrix& penalty, int column) const;

    /// Whether another assignment has the same total. Far quicker than every runner-up.
    bool tied(const Matrix& penalty) const;

    /// A partial assignment with prices that prove it the least: every reduced penalty is at least 0, and 0 if chosen.
    struct State {
        std::vector<int> rowOf;
        std::vector<int> columnOf;
        std::vector<double> rowPrice;
        std::vector<double> columnPrice;
    };

private:
    State m_least;
    std::vector<int> m_chosen;
    std::vector<int> m_unsettled; ///< the columns that a tie might give other rows
    double m_total = 0;
};

} // namespace shadowpair
