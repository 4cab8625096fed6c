#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

struct archive;
struct archive_entry;

namespace shadowpair {

/// Goes through the files of a zip or tar archive in memory, with libarchive.
class ArchiveReader {
public:
    /// The bytes must outlive the reader.
    explicit ArchiveReader(std::string_view bytes);

    /// Moves to the next file. Returns false at the end, and for an archive that is damaged.
    bool next();
    bool damaged() const { return m_damaged; }

    /// The file's path in the archive, in UTF-8.
    const std::string& name() const { return m_name; }
    /// The size that the archive states for the file, which may be false.
    std::uint64_t statedSize() const;
    /// Unpacks more of the file, and returns its length, which is 0 at the end. Returns nothing if the file is
    /// damaged, fails its checksum or has a password.
    std::optional<std::size_t> read(std::span<char> into);

private:
    std::unique_ptr<archive, int (*)(archive*)> m_archive;
    archive_entry* m_entry = nullptr;
    std::string m_name;
    bool m_damaged = false;
};

} // namespace shadowpair
