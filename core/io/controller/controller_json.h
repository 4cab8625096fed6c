#pragma once

#include "core/io/controller/controller_file.h"
#include "core/io/controller/schedule_entry.h"
#include "core/io/text/json.h"

namespace shadowpair {

/// `file` is only for messages.
LoadedController parseControllerJson(std::string_view text, const std::string& file);
/// The text of a controller file, which reads back as an equal controller.
std::string controllerJson(const Controller& controller);

// These read and write a controller that is part of another JSON file.
LoadedController controllerFromJson(const Json& root, const std::string& file);
Json controllerToJson(const Controller& controller);

/// Checks the entry's form, but not that a controller has its setting. Throws InputError.
ScheduleEntry scheduleEntryFromJson(const Json& entry);
Json scheduleToJson(const SettingChanges& changes, const Controller& controller);

} // namespace shadowpair
