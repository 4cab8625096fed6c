#pragma once

#include "core/controller/controller.h"
#include "core/pairing/assignment.h"

namespace shadowpair::assignment {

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
    bool augment(Assignment::State& state, int start, const Rules& rules);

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
    void flipPath(Assignment::State& state, const Rules& rules) const;

    const Matrix& m_penalty;
    // A closed row has an infinite offset and distance, so that one loop without branches serves all rows. Closed rows
    // pad these vectors to whole registers.
    std::vector<double> m_distances;
    std::vector<double> m_rowOffsets; ///< minus the rows' prices
    std::vector<double> m_rows;       ///< 0, 1, 2 and so on
    std::vector<double> m_lastCells;  ///< a padded copy of the last penalties
    std::vector<Step> m_steps;
};

} // namespace shadowpair::assignment
