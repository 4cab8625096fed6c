#pragma once

// The table in which engineers keep each variable's settings. The reader throws InputError.

#include "core/io/controller/parts/controller_part.h"
#include "core/io/controller/parts/sheet.h"

namespace shadowpair::controller_files {

/// Whether the sheet has a header with a name column, and a kind or a setting beside it.
bool isVariablesTable(TableSheet sheet);
ControllerPart readVariablesTable(TableSheet sheet);

/// Parses one cell of a setting. Throws InputError, without a place.
FieldValue parseVariableCell(Field field, std::string cell, DecimalMark mark);

/// Parses MV, CV or FF, or a usual word for one, in any letter case.
std::optional<Kind> parseKind(std::string_view word);

} // namespace shadowpair::controller_files
