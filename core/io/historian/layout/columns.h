#pragma once

// What each column of a surveyed head is for.

#include "core/io/historian/layout/survey.h"

namespace shadowpair::historian {

/// The column that has the first of these headings to be found, or `noColumn`.
int columnHeaded(const Survey& survey, std::initializer_list<ColumnHeading> headings);

/// Takes each row for a sample of the tag that it names, if the columns allow that. The names are in `names` if that
/// has any, and several columns of numbers are then several fields.
bool shapeAsLong(Shape& shape, const Survey& survey, const TimeColumn& times, TagColumns names);

/// Takes each column for a tag. Throws InputError if the columns don't allow that.
void shapeAsTable(Shape& shape, const Survey& survey, const std::vector<TimeColumn>& times);

/// Maps each quality column of a table to the column whose quality it gives. The rest have `noColumn`.
std::vector<int> findQualifiedColumns(const Survey& survey);
/// How the column's title and cells say that it gives the quality of samples, if they do.
std::optional<Verdict> verdictIn(const Survey& survey, int column);
void addQuality(ValueColumn& value, const Survey& survey, int column);

} // namespace shadowpair::historian
