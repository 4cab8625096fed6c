#pragma once

#include "core/io/study/study_content.h"

namespace shadowpair {

/// The import that was last settled for a controller with these variables.
std::optional<Import> rememberedImport(const Controller& controller);
void rememberImport(const Controller& controller, const Import& import);

} // namespace shadowpair
