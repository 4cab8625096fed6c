#pragma once

#include "core/io/historian/layout/survey.h"

namespace shadowpair::historian {

/// Finds the header rows that contain names, descriptions and units, and gives them to the shape's value columns.
void nameColumns(Shape& shape, const Survey& survey, std::optional<int> nameRow, const KnownNames& known);

} // namespace shadowpair::historian
