#pragma once

// The rows of the MV, FF and CV tables.

#include "ui/common/cell_table.h"
#include "ui/study/study.h"

namespace shadowpair::pages {

/// A column that the LP fills in.
enum class Result : std::uint8_t { Target, Move, Status, Price };

using VariableColumn = std::variant<Field, Result>;

/// Optional settings have columns only if the model, the history or the what-if uses them, or with `everySetting`.
std::vector<VariableColumn> variableColumns(const Study& study, Kind kind, bool everySetting);
Heading variableHeading(Kind kind, VariableColumn column);
CellRow variableRow(const StudyDocument& document, const TimeCursor& cursor, VariableRef variable,
                    const std::vector<VariableColumn>& columns);

/// Whether nothing drives the LP: no cost, and no external target.
bool lacksCosts(const Controller& controller);

/// An MV's label with its dot, and any doubt about the pair.
Cell labelCell(const Snapshot& snapshot, int mv);
Cell cvStatusCell(const Snapshot& snapshot, int cv);
/// Fades the dots if a live history has stopped, so that they don't pass for the present state.
void fadeIfStale(const TimeCursor& cursor, CellRow& row);

} // namespace shadowpair::pages
