#pragma once

// From the bytes of a text file to UTF-8.

#include <cstdint>
#include <string>
#include <string_view>

namespace shadowpair {

enum class Encoding : std::uint8_t { Utf8, Utf16Little, Utf16Big, Windows1252 };

/// "UTF-8", "UTF-16LE", "UTF-16BE" or "Windows-1252"
std::string_view encodingName(Encoding encoding);

/// From a byte-order mark, or else from the bytes themselves. The start of a file will do.
Encoding detectEncoding(std::string_view bytes);
/// The length of the byte-order mark that the bytes start with, or 0.
std::size_t markLength(std::string_view bytes);

/// From whichever encoding the bytes have, and without any byte-order mark.
std::string toUtf8(std::string_view bytes);
/// For a piece of a file that is not UTF-16. A stray byte in UTF-8 is read as Windows-1252, and spoils nothing else.
std::string narrowToUtf8(std::string_view bytes);

} // namespace shadowpair
