#pragma once

#include "core/controller/matrix.h"

#include <optional>

namespace shadowpair {

/// The linear assignment problem, solved by the Hungarian method: each column of a square matrix gets a row of its own,
/// with the least total penalty. An infinite entry is a forbidden pair.
class Assignment {
public:
    /// Returns nothing if every assignment needs a forbidden pair. Among totals within tolerance::tiedPenalty of the
    /// least, the first column takes the earliest row that it can, then the second, and so on.
    ///
    /// A `start` that was solved for similar penalties gives the same answer much sooner. One of another size is
    /// ignored.
    static std::optional<Assignment> solve(const Matrix& penalty, const Assignment& start);

    /// Returns a start for `solve` after rows and columns have come or gone. Each list gives the old index of each new
    /// row or column, or -1 if it has none.
    Assignment carriedOver(std::span<const int> oldRows, std::span<const int> oldColumns) const;

    const std::vector<int>& rowOfColumn() const { return m_chosen; }
    double total() const { return m_total; }

    /// The best assignment without a column's chosen pair.
    struct RunnerUp {
        int row = 0;       ///< what the column takes instead
        double margin = 0; ///< the rise in the total; exactly 0 for a tie
    };
    /// Returns nothing if the pair is forced. `penalty` is the matrix that was solved.
    std::optional<RunnerUp> runnerUp(const Matrix& penalty, int column) const;

    /// Returns whether another assignment has the same total. This is far quicker than finding every runner-up.
    bool tied(const Matrix& penalty) const;

    /// Among the assignments that tie, chooses the one with the least total in the first of the `finer` penalties, then
    /// in the second, and so on. Returns whether a tie is left.
    bool breakTies(const Matrix& penalty, std::span<const Matrix> finer);

    /// A partial assignment, with the dual prices that prove it optimal: every reduced penalty, which is penalty -
    /// rowPrice - columnPrice, is at least 0, and is 0 for a chosen pair.
    struct State {
        std::vector<int> rowOf;
        std::vector<int> columnOf;
        std::vector<double> rowPrice;
        std::vector<double> columnPrice;
    };

private:
    State m_least;
    std::vector<int> m_chosen;
    std::vector<int> m_tieCandidates; ///< the columns that a tie might give other rows
    double m_total = 0;
};

} // namespace shadowpair
