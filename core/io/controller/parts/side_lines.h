#pragma once

// Engineers keep costs, limits and typical moves in the margins of their gains.

#include "core/io/controller/parts/controller_part.h"
#include <functional>

namespace shadowpair::controller_files {

/// Whether a title among the gains is the usual one of a setting, or of some other figure such as a total.
bool titlesSideLine(std::string_view title);

/// Returns the gains without their side lines. A side line that is no declared variable gives its settings to the
/// variables that it crosses, or is left out with a warning. Throws InputError.
GivenGains withoutSideLines(GivenGains gains, const std::function<bool(const std::string&)>& isDeclared,
                            Warnings& warnings);

} // namespace shadowpair::controller_files
