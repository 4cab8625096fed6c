#include "core/io/historian/text/source_hashes.h"

#include <QDateTime>
#include <QFileInfo>

namespace shadowpair::historian {
namespace {

Time lastChangeOf(const ByteSource& source) {
    return source.memory() != nullptr
               ? 0
               : QFileInfo(QString::fromStdString(source.file())).lastModified().toMSecsSinceEpoch();
}

std::string hashOfSource(const ByteSource& source, const Progress& progress) {
    constexpr std::int64_t pieceSize = 1 << 18;
    std::int64_t offset = 0;
    return sha256Of([&] {
        progress.check();
        std::string piece = source.bytes(offset, pieceSize);
        offset += std::ssize(piece);
        return piece;
    });
}

} // namespace

SourceHashes::SourceHashes(std::vector<ByteSource> sources, int threads) : m_sources(std::move(sources)) {
    std::ranges::transform(m_sources, std::back_inserter(m_modified), lastChangeOf);
    const bool aside = threads > 1 && !m_sources.empty();
    m_hashes = std::async(aside ? std::launch::async : std::launch::deferred, [this] {
        FileHashes hashes;
        for (const ByteSource& source : m_sources)
            hashes[source.file()] = hashOfSource(source, m_own);
        return hashes;
    });
    if (!aside)
        m_hashes.wait();
}

FileHashes SourceHashes::take(Progress& progress) {
    while (m_hashes.wait_for(std::chrono::milliseconds(10)) != std::future_status::ready)
        progress.check();
    FileHashes hashes = m_hashes.get();
    // A source ends where its file did when it was opened, so rows that were added since then change nothing.
    for (std::size_t i = 0; i < m_sources.size(); ++i)
        if (const ByteSource& source = m_sources[i];
            lastChangeOf(source) != m_modified[i] && hashOfSource(source, progress) != hashes.at(source.file()))
            throw InputError({source.file()}, "The file changed while it was being read. Open it again.");
    return hashes;
}

} // namespace shadowpair::historian
