#pragma once

#include "core/io/controller/parts/controller_part.h"

namespace shadowpair {
class Workbook;
} // namespace shadowpair

namespace shadowpair::controller_files {

inline constexpr const char* variablesSheet = "variables";
inline constexpr const char* gainsSheet = "gains";
inline constexpr const char* headingSheet = "controller";
inline constexpr const char* spellsSheet = "spells";

/// Reads the sheets named "variables", "gains", "controller" and "spells". Without the first two, it reads any sheets
/// that look like them.
std::vector<ControllerPart> readControllerWorkbook(Workbook& workbook, const std::string& file);

/// The bytes of an .xlsx file with every column, so that it serves as a template. Numbers keep 16 digits.
std::string controllerWorkbook(const Controller& controller);

} // namespace shadowpair::controller_files
