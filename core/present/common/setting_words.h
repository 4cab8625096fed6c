#pragma once

// Changes of settings, in words.

#include "core/history/scenario.h"

namespace shadowpair {

/// Returns such as "Reflux.blocked = UP from 12 Mar 2026 02:14 to 12 Mar 2026 03:40".
std::string scheduledWords(const SettingChange& change, const Controller& controller);

/// Returns a phrase for each change, such as "Reflux high = 42". `history` may be null.
std::vector<std::string> whatIfWords(const Case& whatIf, const Controller& controller, const History* history);

/// Returns a phrase for each way in which the model has been changed, such as "Reflux high = 42".
std::vector<std::string> changesBetween(const Controller& before, const Controller& after);

} // namespace shadowpair
