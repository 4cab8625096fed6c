#pragma once

// Aspen DMCplus models, from UTF-8 text. `file` is only for messages. The reader throws InputError.

#include "core/io/controller/parts/controller_part.h"

namespace shadowpair::controller_files {

bool startsLikeMdl(std::string_view text);
/// Reads steady-state gains, units and ramp flags. The step responses are checked for length, and not kept.
ControllerPart parseMdl(std::string_view text, const std::string& file);

/// Splits the text into lines without their ends, whether those are LF, CRLF or CR.
std::vector<std::string_view> splitLines(std::string_view text);

} // namespace shadowpair::controller_files
