#pragma once

// From a file to its raw tables.

#include "core/io/historian/rows/raw_table.h"

namespace shadowpair::historian {

struct WorkbookSheets {
    std::vector<std::string> names; ///< of all the workbook's sheets
    std::vector<Sheet> chosen;      ///< the one with the most data first; just the first of all, if none is a history
    std::vector<std::string> chosenNames;
    std::vector<RawTable> tables;
    std::optional<InputError> problem; ///< why no sheet is a history
};

/// Reads the sheet that the options name. Without one, it reads the sheet with the most data, and any others with the
/// same tags or with a controller's variables.
WorkbookSheets readWorkbookSheets(const ByteSource& source, const KnownNames& known, const ReadContext& context);

bool isWorkbook(const ByteSource& source);
/// Reads a text file, a workbook, or an archive of them.
std::vector<RawTable> readTables(const ByteSource& source, const KnownNames& known, const ReadContext& context);

} // namespace shadowpair::historian
