#pragma once

#include "core/io/controller/controller_file.h"
#include "core/io/text/json.h"

namespace shadowpair {

/// `file` is only for messages.
LoadedController parseControllerJson(std::string_view text, const std::string& file);
/// Reads back as an equal controller.
std::string controllerJson(const Controller& controller);

/// The same, for a controller held within another JSON file.
LoadedController controllerFromJson(const Json& root, const std::string& file);
Json controllerToJson(const Controller& controller);

} // namespace shadowpair
