#pragma once

#include "core/controller/diagnostic.h"
#include "core/controller/field.h"

#include <cmath>

namespace shadowpair {

/// Products of a few such numbers neither overflow nor vanish. The range covers single precision's largest value.
inline bool usableNumber(double number) {
    return number == 0 || (std::abs(number) >= 1e-60 && std::abs(number) <= 1e60);
}
inline constexpr std::string_view usableNumberRule = "0 or a finite number of size 1e-60 to 1e60";

/// Why a controller can't be solved. Readers turn `variable` into a place in their file.
struct Fault {
    std::optional<VariableRef> variable;
    Field field = Field::Name;
    std::string cause;
};

/// Returns the first fault, if any. A controller with no variables yet has none.
std::optional<Fault> findFault(const Controller& controller);
/// Finds a figure in use that a logarithm can't take. A history may yet replace it, so `findFault` lets it pass.
std::optional<Fault> findFigureWithoutLogarithm(const Controller& controller);
/// Throws the first fault as an InputError.
void validate(const Controller& controller);
/// Throws InputError if a controller of this size would pass the product's limits.
void checkSize(int mvs, int ffs, int cvs);

} // namespace shadowpair
