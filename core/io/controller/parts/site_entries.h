#pragma once

// What a controller file has beside variables and gains: its schedule, and the subcontrollers that are off.

#include "core/io/controller/parts/controller_part.h"

namespace shadowpair::controller_files {

/// Throws InputError unless the text is a time whose day and month can't be confused.
std::int64_t parseSpellTime(std::string_view text);
std::string spellTimeText(std::int64_t time);

/// Replaces the controller's schedule and switches with the part's, once its variables are known. Throws InputError.
void applySiteEntries(Controller& controller, const ControllerPart& part);

/// Leaves out a subcontroller that has lost its last variable, which would make a file unreadable.
std::vector<std::string> switchedOffInForce(const Controller& controller);

} // namespace shadowpair::controller_files
