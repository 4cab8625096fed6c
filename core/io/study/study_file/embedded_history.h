#pragma once

// A history that is stored within a study's file.

#include "core/history/tag_set.h"
#include "core/io/text/json.h"

namespace shadowpair {

/// Keeps only the counts and the warnings of what was wrong with the original files.
Json tagsToJson(const TagSet& tags);
/// Throws InputError.
TagSet tagsFromJson(const Json& json);

/// Throws InputError unless the value is whole milliseconds within some thousands of years.
Time timeFromJson(const Json& json);

/// Returns a column of samples as short base64 text that reads back bit for bit.
std::string packSeries(const Series& series);
/// Throws InputError if the text is damaged.
Series unpackSeries(std::string_view text);

} // namespace shadowpair
