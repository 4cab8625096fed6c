#include "core/io/historian/text/byte_source.h"

#include "core/io/text/archive_reader.h"
#include "core/io/text/files.h"
#include "core/io/text/workbook.h"

#include <QFile>
#include <zlib.h>

#include <algorithm>

namespace shadowpair::historian {
namespace {

constexpr std::size_t archivePiece = 1 << 18;

/// Counts what really comes out, since the sizes that an archive states may be false.
struct UnpackingBudget {
    const ByteSource& source;
    Progress& progress;
    std::int64_t left = std::clamp<std::int64_t>(300 * source.size(), 64 << 20, std::int64_t{4} << 30);

    void spend(std::size_t bytes) {
        progress.check();
        left -= static_cast<std::int64_t>(bytes);
        if (left < 0)
            throw InputError({source.file()}, "The archive unpacks to more than the limit of 300 times its size, or 4 "
                                              "GB. Unpack it first.");
    }
};

[[noreturn]] void refuseArchive(const std::string& file) {
    throw InputError({file}, "The archive is cut off, damaged or has a password. Copy it again, or unpack it first.");
}

bool startsLikeGzip(std::string_view bytes) {
    return bytes.starts_with("\x1F\x8B");
}

bool isTar(const ByteSource& source) {
    constexpr std::int64_t magicOffset = 257;
    const std::string magic = source.size() > magicOffset ? source.bytes(magicOffset, 7) : "";
    return magic == "ustar  " || magic.starts_with(std::string_view("ustar\0", 6));
}

/// libarchive doesn't test a gzip file's checksum, and would give damaged numbers without a word. zlib does.
ByteSource fromGzip(const ByteSource& source, UnpackingBudget budget) {
    constexpr int gzipWindow = MAX_WBITS + 16;
    z_stream stream{};
    if (inflateInit2(&stream, gzipWindow) != Z_OK)
        throw std::bad_alloc();
    const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, inflateEnd);
    std::string packed = source.bytes(0, source.size());
    const std::size_t dataEnd = packed.find_last_not_of('\0') + 1; // some tools fill the last block with zeros
    std::string text;
    std::string piece(archivePiece, 0);
    std::size_t offset = 0;
    for (int state = Z_OK; state != Z_STREAM_END || offset < dataEnd;) {
        if (state == Z_STREAM_END) // files that were joined end to end
            inflateReset(&stream);
        const std::size_t offered = std::min(archivePiece, packed.size() - offset);
        stream.next_in = reinterpret_cast<Bytef*>(packed.data() + offset);
        stream.avail_in = static_cast<uInt>(offered);
        stream.next_out = reinterpret_cast<Bytef*>(piece.data());
        stream.avail_out = archivePiece;
        state = inflate(&stream, Z_NO_FLUSH);
        if (state != Z_OK && state != Z_STREAM_END)
            refuseArchive(source.file());
        offset += offered - stream.avail_in;
        budget.spend(archivePiece - stream.avail_out);
        text.append(piece, 0, archivePiece - stream.avail_out);
    }
    return {source.file(), std::move(text)};
}

/// A zip archive that can't be opened is taken for a damaged workbook, unless it is named .zip.
bool isWorkbookArchive(std::string_view bytes, const std::string& file) {
    ArchiveReader archive(bytes);
    while (archive.next())
        if (const std::string& name = archive.name();
            name.starts_with("xl/") || name == "[Content_Types].xml" || name == "mimetype")
            return true;
    return archive.damaged() && !file.ends_with(".zip");
}

std::vector<ByteSource> filesInArchive(std::string_view bytes, const std::string& file, UnpackingBudget budget) {
    std::vector<ByteSource> files;
    std::string piece(archivePiece, 0);
    ArchiveReader archive(bytes);
    while (archive.next()) {
        const std::string& name = archive.name();
        if (name.starts_with("__MACOSX/") || name.substr(name.rfind('/') + 1).starts_with('.'))
            continue;
        std::string text;
        for (auto length = archive.read(piece); length != 0U; length = archive.read(piece)) {
            if (!length)
                refuseArchive(file);
            budget.spend(*length);
            text.append(piece, 0, *length);
        }
        files.emplace_back(std::string(file).append("/").append(name), std::move(text));
    }
    if (archive.damaged())
        refuseArchive(file);
    if (files.empty())
        throw InputError({file}, "The archive holds no files.");
    std::ranges::stable_sort(files, {}, &ByteSource::file);
    return files;
}

} // namespace

bool isArchive(const ByteSource& source) {
    const std::string start = source.bytes(0, 4);
    return startsLikeGzip(start) || startsLikeWorkbook(start) || isTar(source);
}

std::vector<ByteSource> unpacked(const ByteSource& source, Progress& progress) {
    const UnpackingBudget budget{source, progress};
    if (startsLikeGzip(source.bytes(0, 2))) {
        const ByteSource inner = fromGzip(source, budget);
        return isTar(inner) ? filesInArchive(*inner.memory(), source.file(), budget) : std::vector{inner};
    }
    if (!isArchive(source))
        return {source};
    const std::string bytes = source.bytes(0, source.size());
    if (startsLikeWorkbook(bytes) && isWorkbookArchive(bytes, source.file()))
        return {source};
    return filesInArchive(bytes, source.file(), budget);
}

ByteSource::ByteSource(const std::string& path) : m_file(path) {
    QFile file;
    openToRead(file, path);
    if (file.isSequential()) // a pipe can be read only once
        m_memory = std::make_shared<const std::string>(file.readAll().toStdString());
    m_size = m_memory ? std::ssize(*m_memory) : file.size();
}

ByteSource::ByteSource(std::string file, std::string bytes)
    : m_file(std::move(file)),
      m_memory(std::make_shared<const std::string>(std::move(bytes))),
      m_size(std::ssize(*m_memory)) {}

void ByteSource::read(std::int64_t offset, std::span<char> into) const {
    if (m_memory) {
        m_memory->copy(into.data(), into.size(), static_cast<std::size_t>(m_begin + offset));
        return;
    }
    QFile file;
    openToRead(file, m_file);
    if (!file.seek(m_begin + offset) || file.read(into.data(), std::ssize(into)) != std::ssize(into))
        throw InputError({m_file}, "Can't read the file to its end. It may have changed while it was being read.");
}

std::string ByteSource::bytes(std::int64_t offset, std::int64_t length) const {
    std::string piece(static_cast<std::size_t>(std::min(length, m_size - offset)), 0);
    read(offset, piece);
    return piece;
}

ByteSource ByteSource::part(std::int64_t begin, std::int64_t end) const {
    ByteSource cut = *this;
    cut.m_begin += begin;
    cut.m_size = end - begin;
    return cut;
}

} // namespace shadowpair::historian
