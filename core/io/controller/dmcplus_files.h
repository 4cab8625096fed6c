#pragma once

// Aspen DMCplus files, from UTF-8 text. `file` is only for messages. The readers throw InputError.

#include "core/io/controller/controller_part.h"

namespace shadowpair {

bool startsLikeMdl(std::string_view text);
/// Steady-state gains, units and ramp flags. The step responses are checked for length, and not kept.
ControllerPart parseMdl(std::string_view text, const std::string& file);

bool startsLikeCcf(std::string_view text);
/// Settings and plant tags, with a warning for each feature that the LP here doesn't model.
ControllerPart parseCcf(std::string_view text, const std::string& file);

/// Lines without their ends, whether those are LF, CRLF or CR.
std::vector<std::string_view> splitLines(std::string_view text);

} // namespace shadowpair
