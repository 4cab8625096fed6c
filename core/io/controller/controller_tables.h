#pragma once

// The two tables in which engineers keep a controller. The readers throw InputError.

#include "core/io/controller/controller_part.h"
#include "core/io/controller/sheet.h"

namespace shadowpair {

/// Whether it has a header with a name column, and a kind or a setting beside it.
bool isVariablesTable(const TableSheet& sheet);
ControllerPart readVariablesTable(const TableSheet& sheet);

/// Whether it has names, not times, down the side, and mostly numbers within.
bool isGainsTable(const TableSheet& sheet);
ControllerPart readGainsTable(const TableSheet& sheet);

/// MV, CV or FF, or a usual word for one, in any letter case.
std::optional<Kind> parseKind(std::string_view word);

} // namespace shadowpair
