#pragma once

#include "core/analysis/simulation.h"

namespace shadowpair {

/// Reads a simulation's incidents from JSON. Throws InputError with the file, line and cause.
Script readScript(const std::string& path, const Controller& controller);

} // namespace shadowpair
