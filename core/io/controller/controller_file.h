#pragma once

// Controllers from and to files. Every reader throws InputError with the file, the place and the cause.

#include "core/history/tag_map.h"
#include "core/io/controller/table_columns.h"
#include "core/io/text/files.h"

namespace shadowpair {

/// The warning for a controller that lacks settings.
inline constexpr std::string_view onlyGainsWarning = "Only gains were given, so every input is an MV with no cost and "
                                                     "nothing has limits. Add a variables table or a .ccf.";

struct LoadedController {
    Controller controller;
    Warnings warnings;
    bool lacksSettings = false;            ///< only gains were given, so every input is an MV with no cost or limits
    TagMap connections;                    ///< the plant tags that a .ccf names
    std::vector<VariableRef> withoutValue; ///< the MVs and CVs that no table or .ccf gave a value or prediction
    TableColumns columns;                  ///< those of every variables table that was read
    FileHashes hashes;
};

/// Names the variables of `missing` that still stand at 0 although that is outside their limits, if there are any. An
/// answer without a history would be invented for them.
std::optional<std::string> whyValuesAreNeeded(const Controller& controller, const std::vector<VariableRef>& missing);

/// Reads one controller file or workbook, or a source of gains (.mdl, table) with a source of settings (.ccf, table),
/// in any order. A variables table alone gives a controller with no gains. `encoding` is for text that is not UTF-8 and
/// has no byte-order mark, and the error is an EncodingQuestion if it is needed. It is a ColumnQuestion if other
/// `choices` may help.
LoadedController readController(const std::vector<std::string>& paths, const std::string& encoding = {},
                                const TableColumns& choices = {});
/// Reads one controller file from memory. `file` is for messages, and its extension is a hint.
LoadedController parseController(std::string bytes, const std::string& file);

/// Lays files, or a table pasted from a spreadsheet, over a controller. What they don't mention stays as it is.
LoadedController amendController(const Controller& controller, const std::vector<std::string>& paths,
                                 const std::string& encoding = {}, const TableColumns& choices = {});
LoadedController amendFromPastedTable(const Controller& controller, std::string_view text);

/// Writes JSON, or a workbook if the path ends in .xlsx.
void writeController(const Controller& controller, const std::string& path);

} // namespace shadowpair
