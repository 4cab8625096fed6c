#pragma once

#include "core/io/historian/read_options.h"

namespace shadowpair {

/// `file` is only for messages. Throws InputError; an unknown key is a warning.
Import parseTagMapJson(std::string_view text, const std::string& file, Warnings& warnings);
/// Reads back as an equal import.
std::string tagMapJson(const Import& import);

} // namespace shadowpair
