#pragma once

#include "core/io/text/table.h"

#include <string>
#include <vector>

#include <map>

namespace shadowpair::test {

/// The bytes of an archive of these files, in a format that libarchive names, such as "ustar".
std::string archiveOf(const std::map<std::string, std::string>& files, const char* format = "zip");

/// The bytes of an .xlsx file, given the XML of each sheet's rows. Style 1 is a date, and shared text 0 is "A&B".
/// The empty shared texts follow it.
std::string workbookOf(const std::vector<std::string>& sheets, bool from1904 = false, int emptyTexts = 0);
/// The same from named sheets whose cells are all text.
std::string workbookOfTables(const std::vector<std::pair<std::string, TextTable>>& sheets);

} // namespace shadowpair::test
