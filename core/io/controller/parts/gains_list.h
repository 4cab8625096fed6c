#pragma once

// Gains with a row for each: a CV, an input and a number. The reader throws InputError.

#include "core/io/controller/parts/controller_part.h"
#include "core/io/controller/parts/sheet.h"

namespace shadowpair::controller_files {

bool isGainsList(const TableSheet& sheet);
/// Reads a sheet that is a list of gains.
ControllerPart readGainsList(const TableSheet& sheet);

} // namespace shadowpair::controller_files
