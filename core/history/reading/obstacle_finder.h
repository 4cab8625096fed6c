#pragma once

#include "core/history/reading/change_layer.h"
#include "core/history/reading/column_reader.h"
#include "core/history/reading/inputs.h"

namespace shadowpair::history {

/// Finds why the interval that a reader's stages have reached can't be analysed.
class ObstacleFinder {
public:
    /// All four must outlive the finder. `supposed` is the last stage, whose controller decides what is needed.
    ObstacleFinder(const Scenario& scenario, const ColumnReader& columns, Inputs& inputs, const ChangeLayer& supposed);

    void noteNewLimits() { m_limitsChanged = true; }
    /// Null if there is none. It lasts until the next call.
    const Obstacle* find();

private:
    bool needs(const Signal& signal) const;
    std::optional<Obstacle> badSample() const;
    std::optional<Obstacle> sampleWithoutLogarithm() const;
    std::optional<Obstacle> crossedLimits();

    const History& m_history;
    bool m_solves; ///< the LP is solved, where the recorded source only reads its answer
    const ColumnReader& m_columns;
    Inputs& m_inputs;
    const ChangeLayer& m_supposed;
    const Controller& m_controller;
    bool m_transforms;
    bool m_limitsChanged = true;
    std::optional<Obstacle> m_crossed;
    std::optional<Obstacle> m_found;
};

} // namespace shadowpair::history
