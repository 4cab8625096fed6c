#pragma once

#include "core/history/progress.h"
#include "core/io/text/encoding.h"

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
    /// A source of only the first `length` bytes.
    ByteSource first(std::int64_t length) const;
    /// The line, from 1, that contains this offset. It reads all that comes before.
    std::int64_t lineAt(std::int64_t offset, char newline) const;

    /// The source as text in this encoding, or in one that is guessed when it is first needed. UTF-16 is converted to
    /// UTF-8 in memory, and RecordReader converts any other encoding record by record.
    ByteSource asText(const std::optional<Encoding>& declared, Progress& progress) const;
    /// A guess searches the source for its first byte beyond ASCII, so call this only once such a byte has been met.
    Encoding encoding() const;
    /// The warning of a guess that has been made, or an empty string.
    std::string encodingWarning() const;

private:
    struct SharedEncoding;

    std::string sampleBeyondAscii() const;

    std::string m_file;
    std::shared_ptr<const std::string> m_memory;
    std::int64_t m_size = 0;
    std::shared_ptr<SharedEncoding> m_encoding; ///< null for text that is known to be UTF-8
};

} // namespace shadowpair::historian
