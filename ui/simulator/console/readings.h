#pragma once

// What an operator's console says of each variable at the cursor.

#include "ui/common/cell_table.h"
#include "ui/study/study.h"

namespace shadowpair::console {

struct VariableState {
    double value = unknown; ///< a CV's measurement, if the history has one, and otherwise its prediction
    double target = unknown;
    Mark mark = Mark::None;
    std::optional<Side> limit; ///< its own limit that it rests on, or has given up
    bool inService = true;
    std::optional<VariableRef> partner; ///< the CV that an MV holds, or the MV that holds a CV
    QString words;                      ///< such as "Holds dP at its high limit"
};

VariableState stateOf(const Study& study, VariableRef variable);

/// Returns the settings that an operator can change for a variable of this kind.
std::vector<Field> operatorFieldsOf(Kind kind);
/// Returns whether a setting, at the cursor, is not the one on file.
bool isOffNormal(const Study& study, const Signal& setting);

struct ConsoleTable {
    std::vector<Heading> headings;
    std::vector<CellRow> rows;
};

/// Returns a row for each MV or each CV, in model order.
ConsoleTable tableOfVariables(const Study& study, Kind kind);
/// Returns the latest events up to the cursor, newest first.
ConsoleTable tableOfEvents(const Study& study);

} // namespace shadowpair::console
