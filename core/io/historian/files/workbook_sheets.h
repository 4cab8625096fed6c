#pragma once

#include "core/io/historian/rows/raw_table.h"

namespace shadowpair::historian {

struct WorkbookSheets {
    std::vector<std::string> names; ///< the names of all the workbook's sheets
    std::vector<Sheet> chosen;      ///< the sheet with the most data first; only the largest, if none is a history
    std::vector<std::string> chosenNames;
    std::vector<RawTable> tables;
    std::optional<InputError> problem; ///< why no sheet is a history
};

/// Reads the sheet that the options name. Without one, it reads the sheet with the most data, and any others with the
/// same tags or with a controller's variables.
WorkbookSheets readWorkbookSheets(const ByteSource& source, const KnownNames& known, const ReadContext& context);

} // namespace shadowpair::historian
