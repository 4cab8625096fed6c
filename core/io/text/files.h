#pragma once

// Whole files, by UTF-8 path. Each failure is an InputError that names the file.

#include <functional>
#include <string>
#include <string_view>

class QFile;
class QIODevice;

namespace shadowpair {

/// Unbuffered, since files are read in large pieces.
void openToRead(QFile& file, const std::string& path);
std::string readBytes(const std::string& path);

/// Writes beside the file and then renames, so a full disk or a crash leaves the old file whole.
void writeAtomically(const std::string& path, const std::function<void(QIODevice&)>& write);
void writeAtomically(const std::string& path, std::string_view bytes);

/// In lower case, without the dot.
std::string extensionOf(const std::string& path);
/// The name without folder or extension.
std::string stemOf(const std::string& path);

} // namespace shadowpair
