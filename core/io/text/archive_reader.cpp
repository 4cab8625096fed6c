#include "core/io/text/archive_reader.h"

#include "core/io/text/c_locale.h"

#include <QString>
#include <archive.h>
#include <archive_entry.h>

namespace shadowpair {
namespace {

std::string nameOfEntry(archive_entry* entry) {
    if (const wchar_t* wide = archive_entry_pathname_w(entry))
        return QString::fromWCharArray(wide).toStdString();
    // The name is in a code page that the archive doesn't state. Latin-1 at least keeps different names apart.
    return QString::fromLatin1(archive_entry_pathname(entry)).toStdString();
}

} // namespace

ArchiveReader::ArchiveReader(std::string_view bytes) : m_archive(archive_read_new(), archive_read_free) {
    if (!m_archive)
        throw std::bad_alloc();
    archive_read_support_format_zip_seekable(m_archive.get());
    archive_read_support_format_tar(m_archive.get());
    m_damaged = archive_read_open_memory(m_archive.get(), bytes.data(), bytes.size()) != ARCHIVE_OK;
}

bool ArchiveReader::next() {
    bool found = false;
    inCLocale([&] {
        while (!m_damaged && !found) {
            const int status = archive_read_next_header(m_archive.get(), &m_entry);
            if (status == ARCHIVE_EOF)
                return;
            m_damaged = status != ARCHIVE_OK && status != ARCHIVE_WARN;
            found =
                !m_damaged && archive_entry_filetype(m_entry) == AE_IFREG && archive_entry_hardlink(m_entry) == nullptr;
        }
        m_name = found ? nameOfEntry(m_entry) : "";
    });
    return found;
}

std::uint64_t ArchiveReader::statedSize() const {
    return static_cast<std::uint64_t>(archive_entry_size(m_entry));
}

std::optional<std::size_t> ArchiveReader::read(std::span<char> into) {
    const la_ssize_t length = archive_read_data(m_archive.get(), into.data(), into.size());
    return length < 0 ? std::nullopt : std::optional(static_cast<std::size_t>(length));
}

} // namespace shadowpair
