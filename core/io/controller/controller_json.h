#pragma once

#include "core/io/controller/controller_file.h"
#include "core/io/controller/schedule_entry.h"
#include "core/io/text/json.h"

namespace shadowpair {

/// `file` is only for messages.
LoadedController parseControllerJson(std::string_view text, const std::string& file);
/// Reads back as an equal controller. It is version 2 only if it has a site's settings.
std::string controllerJson(const Controller& controller);

/// The same, for a controller held within another JSON file.
LoadedController controllerFromJson(const Json& root, const std::string& file);
Json controllerToJson(const Controller& controller);

/// Checks its form, but not that a controller has its setting. Throws InputError.
ScheduleEntry scheduleEntryFromJson(const Json& entry);
Json scheduleToJson(const SettingChanges& changes, const Controller& controller);

} // namespace shadowpair
