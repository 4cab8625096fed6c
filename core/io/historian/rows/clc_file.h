#pragma once

// The .clc files of Aspen's data collector.

#include "core/io/historian/rows/raw_table.h"

namespace shadowpair::historian {

/// Whether the head has seven lines, a rule and then a tag's line.
bool isClc(const Head& head);
/// Reads a table for each block of tags.
std::vector<RawTable> readClc(const Sheet& sheet, const Head& head, const ReadContext& context);

} // namespace shadowpair::historian
