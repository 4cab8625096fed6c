#pragma once

#include "core/analysis/simulation.h"

namespace shadowpair {

class Json;

/// Reads a simulation's incidents from JSON. Throws InputError with the file, line and cause.
Script readScript(const std::string& path, const Controller& controller);
/// Reads the `incidents`, `wander` and `lag_minutes` of any object.
Script scriptOf(const Json& object, const Controller& controller);

} // namespace shadowpair
