#pragma once

// The method's matrices as heatmaps, and the arithmetic behind their cells in words.

#include "core/history/snapshot.h"
#include "core/pairing/scaling.h"
#include "ui/plots/heatmap.h"

namespace shadowpair {

enum class MatrixKind : std::uint8_t { Inverse, Contributions, Normalised, Penalty, Corrected, Partitioned };

inline constexpr int matrixKindCount = static_cast<int>(MatrixKind::Partitioned) + 1;

struct MatrixTitle {
    QString name; ///< the heatmap's object name
    QString symbol;
    QString words;
    QString meaning;
};

MatrixTitle titleOf(MatrixKind kind);
HeatmapData heatmapOf(MatrixKind kind, const Snapshot& snapshot);
/// The MV and the CV that meet in a cell.
std::pair<int, int> variablesAt(MatrixKind kind, const Snapshot& snapshot, MatrixCell cell);

QString formulaOf(MatrixKind kind, const Snapshot& snapshot, MatrixCell cell);
/// The total penalty of the pairs, and of the next best assignment.
QString assignmentWords(const Snapshot& snapshot);
/// Says which pairs change with the scaling, and names at most so many of them.
QString scalingWords(std::span<const ScalingShift> shifts, const Controller& controller, int most);

/// Returns words such as "psi per MBPD", or none if neither variable has a unit.
std::string unitRatio(const Variable& above, const Variable& below);

} // namespace shadowpair
