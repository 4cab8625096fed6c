#pragma once

// Whole files, by UTF-8 path. Each failure is an InputError that names the file.

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

class QFile;
class QIODevice;

namespace shadowpair {

/// Opens the file unbuffered, since files are read in large pieces.
void openToRead(QFile& file, const std::string& path);
std::string readBytes(const std::string& path);

/// The SHA-256 of each file, in hexadecimal, by its path. It is that of the bytes that were read.
using FileHashes = std::map<std::string, std::string>;

std::string readBytes(const std::string& path, FileHashes& hashes);
/// Hashes the pieces that `next` returns, up to the first empty one.
std::string sha256Of(const std::function<std::string()>& next);
std::string sha256Of(std::string bytes);

/// Whether the path is a name such as /dev/stdout.
bool isStandardOutput(std::string_view path);
bool isPipeOrDevice(const std::string& path);
/// Throws if writing `output` would destroy one of the inputs, by whatever path or link it is named.
void refuseInputAsOutput(const std::string& output, const std::vector<std::string>& inputs);

/// Writes beside the file and then renames, so a full disk or a crash leaves the old file whole. A pipe or a device is
/// written to directly.
void writeAtomically(const std::string& path, const std::function<void(QIODevice&)>& write);
void writeAtomically(const std::string& path, std::string_view bytes);

/// The file's extension, in lower case and without the dot.
std::string extensionOf(const std::string& path);
/// The name without folder or extension.
std::string stemOf(const std::string& path);

} // namespace shadowpair
