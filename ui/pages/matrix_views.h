#pragma once

// The method's matrices as heatmaps, and the arithmetic behind their cells in words.

#include "core/history/snapshot.h"
#include "core/pairing/scaling.h"
#include "ui/plots/heatmap.h"

namespace shadowpair {

/// The steps from the gains to the pairs, in their order.
enum class MatrixKind : std::uint8_t {
    Gains,
    ActiveGains,
    Inverse,
    Contributions,
    Corrected,
    Normalised,
    Penalty,
    Assignment
};

inline constexpr int matrixKindCount = static_cast<int>(MatrixKind::Assignment) + 1;

/// The gains have a row for each CV. From the inverse on, the rows are the free MVs and the columns their CVs.
inline bool hasMvRows(MatrixKind kind) {
    return kind >= MatrixKind::Inverse;
}

struct MatrixTitle {
    QString name; ///< the heatmap's object name, and what a lesson calls the step
    QString symbol;
    QString words;
    QString meaning;
    QString action; ///< what the step does, as a heading
    QString formula;
};

MatrixTitle titleOf(MatrixKind kind);
HeatmapData heatmapOf(MatrixKind kind, const Snapshot& snapshot);
/// Returns the matrix as a step shows it: with the figures that the next step needs, and no pairs until the last.
HeatmapData heatmapOfStep(MatrixKind kind, const Snapshot& snapshot);
/// The MV and the CV that meet in a cell.
std::pair<int, int> variablesAt(MatrixKind kind, const Snapshot& snapshot, MatrixCell cell);

QString formulaOf(MatrixKind kind, const Snapshot& snapshot, MatrixCell cell);
/// The total penalty of the pairs, and of the next best assignment.
QString assignmentWords(const Snapshot& snapshot);
/// Says how the runner-up differs from the chosen pairs, or nothing if there is none.
QString runnerUpWords(const Snapshot& snapshot);
/// Says which pairs change with the scaling, and names at most so many of them.
QString scalingWords(std::span<const ScalingShift> shifts, const Controller& controller, int most);

/// Returns words such as "psi per MBPD", or none if neither variable has a unit.
std::string unitRatio(const Variable& above, const Variable& below);

} // namespace shadowpair
