#pragma once

// The forms in which a controller comes, but for JSON. Text is UTF-8, `file` is only for messages, and each reader
// throws InputError.

#include "core/io/controller/parts/controller_part.h"
#include "core/io/controller/parts/sheet.h"

namespace shadowpair::controller_files {

/// Whether the sheet has names, not times, down the side, and mostly numbers within.
bool isGainsTable(const TableSheet& sheet);
ControllerPart readGainsTable(const TableSheet& sheet);

/// Whether the sheet has a header with a name column, and a kind or a setting beside it.
bool isVariablesTable(const TableSheet& sheet);
/// A fault below the header is not thrown but left in the part, so that the columns are reported all the same.
ControllerPart readVariablesTable(const TableSheet& sheet, const TableColumns& choices);

/// Parses one cell of a setting. Throws InputError, without a place.
FieldValue parseVariableCell(Field field, std::string cell, DecimalMark mark);

/// Parses a word for true or false, or a criterion such as "Cost" or "Min Move" for `Field::MinMove`.
std::optional<bool> parseFlagCell(Field field, std::string_view cell);

/// Parses MV, CV or FF, or a usual word for one, in any letter case.
std::optional<Kind> parseKind(std::string_view word);

bool startsLikeMdl(std::string_view text);
/// Reads an Aspen DMCplus model: steady-state gains, units and ramp flags. The step responses are checked for length,
/// and not kept.
ControllerPart parseMdl(std::string_view text, const std::string& file);

/// Splits the text into lines without their ends, whether those are LF, CRLF or CR.
std::vector<std::string_view> splitLines(std::string_view text);

bool startsLikeCcf(std::string_view text);
/// Reads Aspen DMCplus settings and plant tags, with a warning for each feature that the LP here doesn't model.
ControllerPart parseCcf(std::string_view text, const std::string& file);

/// Reads the sheets named "variables", "gains", "controller" and "spells". Without the first two, it reads any sheets
/// that look like them.
std::vector<ControllerPart> readControllerWorkbook(Workbook& workbook, const std::string& file,
                                                   const TableColumns& choices);

/// The bytes of an .xlsx file with every column, so that it serves as a template. Numbers keep 16 digits.
std::string controllerWorkbook(const Controller& controller);

} // namespace shadowpair::controller_files
