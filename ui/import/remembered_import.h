#pragma once

#include "core/io/study/study_content.h"

namespace shadowpair {

/// Returns the import that was last confirmed for a controller with these variables.
std::optional<Import> rememberedImport(const Controller& controller);
void rememberImport(const Controller& controller, const Import& import);

} // namespace shadowpair
