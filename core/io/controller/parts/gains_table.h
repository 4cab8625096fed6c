#pragma once

// The table in which engineers keep the gains. The reader throws InputError.

#include "core/io/controller/parts/controller_part.h"
#include "core/io/controller/parts/sheet.h"

namespace shadowpair::controller_files {

/// Whether the sheet has names, not times, down the side, and mostly numbers within.
bool isGainsTable(const TableSheet& sheet);
ControllerPart readGainsTable(const TableSheet& sheet);

} // namespace shadowpair::controller_files
