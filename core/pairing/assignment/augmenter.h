#pragma once

#include "core/controller/controller.h"
#include "core/pairing/assignment.h"

namespace shadowpair::assignment {

/// The Hungarian method's step: the cheapest chain of displacements that gives one more column a row.
class Augmenter {
public:
    /// The penalties must outlive it.
    explicit Augmenter(const Matrix& penalty);

    struct Rules {
        int firstMovable = 0;  ///< earlier columns keep their rows
        int forbiddenRow = -1; ///< for the starting column
        double longest = infinity;
    };

    /// Leaves the state alone and returns false if no chain keeps to the rules.
    bool place(Assignment::State& state, int start, const Rules& rules);

private:
    /// A column was scanned, and then the nearest open row was closed. That row's column is the next step's.
    struct Step {
        int column = 0;
        double offset = 0;
        int row = 0;
        double distance = 0;
    };

    /// Readable for the length of `m_distances`.
    const double* penaltiesOf(int column) const;
    void shiftAlongChain(Assignment::State& state, const Rules& rules) const;

    const Matrix& m_penalty;
    // A closed row has an endless toll and distance, so that one loop without branches serves all rows. Closed rows
    // pad these to whole registers.
    std::vector<double> m_distances;
    std::vector<double> m_tolls;
    std::vector<double> m_rows;      ///< their indices
    std::vector<double> m_lastCells; ///< of the penalties, with padding
    std::vector<Step> m_steps;
};

} // namespace shadowpair::assignment
