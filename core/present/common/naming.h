#pragma once

// What variables are called where people read of them. Files and settings always go by tags.

#include "core/controller/controller.h"

namespace shadowpair {

enum class Naming : std::uint8_t { Tags, Descriptions, Both };

/// Returns "tags", "descriptions" or "both".
std::string_view namingName(Naming naming);
std::optional<Naming> parseNaming(std::string_view name);

/// Returns the controller with its variables renamed, in the ideal labels too, to pass to functions that make words. A
/// variable keeps its tag if it has no description, and has both if it shares one. A description that went into a name
/// is gone.
Controller withNaming(const Controller& controller, Naming naming);

/// Returns a setting such as "FC101.high" or "dP:FC101.gain_multiplier", with the names that `named` has in the same
/// places.
std::string renamedSetting(std::string_view setting, const Controller& controller, const Controller& named);

/// Returns such as "Column pressure drop (PDI112)", or the name alone if the variable has no description.
std::string describedName(const Variable& variable);

} // namespace shadowpair
