#pragma once

#include "core/controller/diagnostic.h"
#include "core/history/progress.h"

#include <memory>
#include <span>

namespace shadowpair::historian {

/// Bytes in a file or in memory, which any thread may read from any place. A file is read in pieces and never mapped,
/// so that it takes no resident memory.
class ByteSource {
public:
    /// Throws InputError. Bytes that are added to the file later are not seen.
    explicit ByteSource(const std::string& path);
    /// `file` is only for messages.
    ByteSource(std::string file, std::string bytes);

    const std::string& file() const { return m_file; }
    std::int64_t size() const { return m_size; }
    /// The bytes if they are in memory, and null if they are in a file.
    const std::string* memory() const { return m_memory.get(); }

    void read(std::int64_t offset, std::span<char> into) const;
    /// Returns up to `length` bytes.
    std::string bytes(std::int64_t offset, std::int64_t length) const;
    /// A source of only the bytes from `begin` up to `end`.
    ByteSource part(std::int64_t begin, std::int64_t end) const;

private:
    std::string m_file;
    std::shared_ptr<const std::string> m_memory;
    std::int64_t m_begin = 0;
    std::int64_t m_size = 0;
};

/// Whether the source starts as a gzip, zip or tar archive does. A workbook is a zip archive.
bool isArchive(const ByteSource& source);

/// The files in an archive, in memory and in the order of their names. Anything else, a workbook included, is given
/// back as it is. Throws InputError for an archive that is damaged or unpacks to too much.
std::vector<ByteSource> unpacked(const ByteSource& source, Progress& progress);

} // namespace shadowpair::historian
