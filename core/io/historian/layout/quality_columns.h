#pragma once

#include "core/io/historian/layout/survey.h"

namespace shadowpair::historian {

/// Maps each quality column of a table to the column whose quality it gives. The rest have `noColumn`.
std::vector<int> findQualifiedColumns(const Survey& survey, const KnownNames& known);
/// How the column's title and cells say that it gives the quality of samples, if they do.
std::optional<Verdict> verdictIn(const Survey& survey, int column);
void addQuality(ValueColumn& value, const Survey& survey, int column);

} // namespace shadowpair::historian
