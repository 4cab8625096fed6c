#pragma once

#include "core/io/historian/read_options.h"
#include "core/io/text/json.h"

namespace shadowpair {

/// `file` is only for messages. Throws InputError; an unknown key is a warning.
Import parseTagMapJson(std::string_view text, const std::string& file, Warnings& warnings);
/// Reads back as an equal import.
std::string tagMapJson(const Import& import);

/// The same, for a tag map held within another JSON file.
Import tagMapFromJson(const Json& root, const std::string& file, Warnings& warnings);
Json tagMapToJson(const Import& import);

} // namespace shadowpair
