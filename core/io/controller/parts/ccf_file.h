#pragma once

// Aspen DMCplus settings, from UTF-8 text. `file` is only for messages. The reader throws InputError.

#include "core/io/controller/parts/controller_part.h"

namespace shadowpair::controller_files {

bool startsLikeCcf(std::string_view text);
/// Reads settings and plant tags, with a warning for each feature that the LP here doesn't model.
ControllerPart parseCcf(std::string_view text, const std::string& file);

} // namespace shadowpair::controller_files
