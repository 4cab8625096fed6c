#pragma once

#include "core/io/controller/controller_file.h"

namespace shadowpair {

/// `file` is only for messages.
LoadedController parseControllerJson(std::string_view text, const std::string& file);
/// Reads back as an equal controller.
std::string controllerJson(const Controller& controller);

} // namespace shadowpair
