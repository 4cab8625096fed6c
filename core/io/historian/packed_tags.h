#pragma once

// Tags packed without loss, as a study embeds them and a store keeps them.

#include "core/history/tag_set.h"
#include "core/io/text/json.h"

namespace shadowpair {

/// Keeps only the counts and the warnings of what was wrong with the original files. With `columns`, the samples
/// and times are appended to that, as a store keeps them, and the JSON has only their places.
Json tagsToJson(const TagSet& tags, std::string* columns = nullptr);
/// The samples' texts are added to `texts`. Throws InputError.
TagSet tagsFromJson(const Json& json, std::shared_ptr<SampleTexts> texts = std::make_shared<SampleTexts>(),
                    std::string_view columns = {});

/// Throws InputError unless the value is whole milliseconds within some thousands of years.
Time timeFromJson(const Json& json);

/// Returns a column of samples as short base64 text that reads back bit for bit.
std::string packSeries(const Series& series);
/// Throws InputError if the text is damaged.
Series unpackSeries(std::string_view text);

} // namespace shadowpair
