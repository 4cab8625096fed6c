#pragma once

// A table of cases from a spreadsheet.

#include "core/io/study/study_content.h"
#include "core/io/text/table.h"

namespace shadowpair {

/// Reads a setting's name, such as "Feed.high", "Feed high" or "Feed high limit". Throws InputError.
Signal parseSettingTitle(std::string_view title, const Controller& controller);
/// Reads a setting's value as a person types it, with either decimal mark. Throws InputError.
SettingChange parseTypedSetting(const Signal& key, std::string_view text);

/// Reads a table that has a column for each case and a row for each setting, or the other way round. A blank cell
/// leaves its setting as it is, and a case that is named "Base" is skipped. Throws InputError, naming the cell.
std::vector<NamedCase> parseCaseTable(TextTable table, const Controller& controller);

} // namespace shadowpair
