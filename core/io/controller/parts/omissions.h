#pragma once

// What is still missing once all the parts are laid over a controller.

#include "core/io/controller/parts/controller_part.h"

namespace shadowpair::controller_files {

/// Returns the field that says where a variable of this kind stands.
inline Field originField(Kind kind) {
    return kind == Kind::Cv ? Field::Prediction : Field::Value;
}

/// Throws InputError if the variables of a table lack limits that a column with an unknown title may hold.
void refuseUnreadLimits(const Controller& controller, const std::vector<ControllerPart>& parts);

/// Takes a measurement for an input's value or a CV's prediction, where no table gives that itself.
void takeMeasurements(Controller& controller, const std::vector<ControllerPart>& parts);

/// Returns those of the new variables that no part gives a value or prediction. Throws InputError if a table that has
/// such figures leaves one blank where 0 can't be meant.
std::vector<VariableRef> findMissingValues(const Controller& controller, const std::vector<ControllerPart>& parts,
                                           const std::vector<std::string>& earlierNames);

} // namespace shadowpair::controller_files
