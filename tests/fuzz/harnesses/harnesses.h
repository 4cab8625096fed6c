#pragma once

// What the fuzzers do with each input. A refusal is a proper answer; a broken promise throws std::logic_error.
// An input that starts with '<' is a sheet's rows, and is packed into a workbook, since mutations of a packed one
// would all fail at its checksums.

#include <string_view>

namespace shadowpair::fuzz {

/// Any historian file. A first byte below 9 is not part of it, and chooses the reading options.
void historian(std::string_view input);
/// Any controller file. What is read must be written and read back unchanged.
void controller(std::string_view input);
/// As JSON and as a tag map, which must both read back unchanged, and as a time that a user typed.
void json(std::string_view input);
/// As a historian's reply to each kind of request, in both protocols. A first byte below 4 is not part of it, and
/// chooses another status than 200.
void replies(std::string_view input);
/// As a lesson, as a script, and as a study, which must read back unchanged. An input that starts with a byte up to 16
/// is also a column of embedded samples, before compression.
void study(std::string_view input);

} // namespace shadowpair::fuzz
