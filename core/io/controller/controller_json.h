#pragma once

#include "core/io/controller/controller_file.h"
#include "core/io/text/json.h"

namespace shadowpair {

/// `file` is only for messages.
LoadedController parseControllerJson(std::string_view text, const std::string& file);
/// The text of a controller file, which reads back as an equal controller.
std::string controllerJson(const Controller& controller);

// These read and write a controller that is part of another JSON file.
Controller controllerFromJson(const Json& root, const std::string& file, Warnings& warnings);
Json controllerToJson(const Controller& controller);

/// Reads a list like a schedule, in which an entry without a period may change any setting. Throws InputError.
SettingChanges amendmentsFromJson(const Json& list, const Controller& controller);
Json scheduleToJson(const SettingChanges& changes, const Controller& controller);

} // namespace shadowpair
