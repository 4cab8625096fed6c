#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace shadowpair {

// The "format" key of our own JSON files.
inline constexpr std::string_view controllerFormat = "shadowpair-controller";
inline constexpr std::string_view tagMapFormat = "shadowpair-tags";
inline constexpr std::string_view studyFormat = "shadowpair-study";

enum class FileKind : std::uint8_t {
    Controller, ///< gains and settings together
    Gains,
    Settings,
    History,
    TagMap,
    Study,
};

/// Returns what a file seems to be, from its start. Anything that is nothing else counts as a history, whose reader
/// will say what is wrong with it. Throws InputError if the file can't be opened.
FileKind kindOfFile(const std::string& path);

} // namespace shadowpair
