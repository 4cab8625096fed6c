#pragma once

// A series as a store keeps it. It is larger than a study's packing, and unpacks many times as fast.
//
// A list of whole numbers is written as the zigzag differences between them, in blocks of 128. A block has a byte for
// the width of its largest difference, and then each difference in that many bits, lowest first. A column has:
//
// - a list of its coding and its counts of rows, of samples, and of samples that have no code;
// - the list of the rows at which the samples start, unless each row has its own;
// - the list of the samples' codes, in which one without a code repeats the last;
// - the list of the places of those without, and then the eight bytes of each.

#include "core/history/series.h"

#include <string_view>

namespace shadowpair::historian {

/// The bytes of the last column must be followed by this many others, since whole words are read.
inline constexpr std::size_t bytesAfterColumns = 8;

std::string packColumn(const Series& series);
/// Reads the column with which `bytes` start. `texts` has the sample that now stands for each index of a text.
/// Throws InputError if the column is damaged.
Series unpackColumn(std::string_view bytes, std::span<const double> texts);

} // namespace shadowpair::historian
