#pragma once

#include "core/io/historian/read_options.h"
#include "core/io/text/json.h"

namespace shadowpair {

/// `file` is only for messages. Throws InputError; an unknown key is a warning.
Import parseTagMapJson(std::string_view text, const std::string& file, Warnings& warnings);
/// The text of a tag map file, which reads back as an equal import.
std::string tagMapJson(const Import& import);

// These read and write a tag map that is part of another JSON file.
Import tagMapFromJson(const Json& root);
Json tagMapToJson(const Import& import);

} // namespace shadowpair
