#pragma once

// A column of samples as short base64 text that reads back bit for bit.

#include "core/history/series.h"

#include <string_view>

namespace shadowpair {

std::string packSeries(const Series& series);
/// Throws InputError if the text is damaged.
Series unpackSeries(std::string_view text);

} // namespace shadowpair
