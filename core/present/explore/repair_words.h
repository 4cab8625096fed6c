#pragma once

// A repair of the gains in words and tables.

#include "core/analysis/gain_repair.h"
#include "core/present/common/table.h"

namespace shadowpair {

/// Says what changed and what it achieved, in two sentences.
std::string repairWords(const GainRepair& repair);
/// Says what the repair would do to the gains and the labels, or that none is needed.
std::string repairTrialWords(const RepairTrial& trial);
/// The MVs whose labels would change, with the largest shift first.
present::Table repairShiftTable(const RepairTrial& trial, const Controller& controller);

} // namespace shadowpair
