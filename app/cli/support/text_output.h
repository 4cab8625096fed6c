#pragma once

#include "core/controller/controller.h"
#include "core/controller/text.h"
#include "core/io/text/table.h"
#include "core/present/common/table.h"

namespace shadowpair::cli {

/// Returns the text with a space for each control character, which could break a table or steer the terminal.
std::string printable(std::string_view text);
/// Returns the text with a space for each control character but line feeds.
std::string printableLines(std::string_view text);

/// Returns the controller's name, or "Controller" if it has none.
std::string printedName(const Controller& controller);

/// Returns a blank line, the title if there is one, and the table with its columns padded. Figures stand to the right,
/// and empty columns are left out. A marked label ends in "*", or in "!" if it is not ideal. Without rows it is empty.
std::string alignedTable(std::string_view title, const present::Table& table);

} // namespace shadowpair::cli
