#pragma once

#include "core/io/controller/controller_file.h"
#include "core/io/controller/parts/controller_part.h"

namespace shadowpair::controller_files {

/// Lays the parts over a controller, which may be empty, and validates the result.
LoadedController assemble(Controller base, const std::vector<ControllerPart>& parts);

/// Appends a variable. Unlike `Controller::add`, this doesn't copy the gains each time: call `fitGains` after the last.
/// Throws InputError past the size limits.
VariableRef appendVariable(Controller& controller, Kind kind);
/// Gives appended variables gains of 0.
void fitGains(Controller& controller);

/// A mistyped ideal label would show an MV as never doing what it was designed to.
void warnOfUnknownIdeals(const Controller& controller, Warnings& warnings);

} // namespace shadowpair::controller_files
