#pragma once

#include "core/history/clock.h"
#include "core/io/historian/text/byte_source.h"
#include "core/io/text/files.h"

#include <future>

namespace shadowpair::historian {

/// Hashes sources while they are being read, on a thread of its own, since one hash can't be shared among cores.
class SourceHashes {
public:
    /// With one thread, the hashing is done at once.
    SourceHashes(std::vector<ByteSource> sources, int threads);
    SourceHashes(const SourceHashes&) = delete;
    SourceHashes& operator=(const SourceHashes&) = delete;
    ~SourceHashes() { m_own.cancel(); }

    /// Call it once, after the reading. Throws InputError if the bytes of a source have changed since they were hashed,
    /// since the reader may then have seen either.
    FileHashes take(Progress& progress);

private:
    std::vector<ByteSource> m_sources;
    std::vector<Time> m_modified;
    Progress m_own;
    std::future<FileHashes> m_hashes;
};

} // namespace shadowpair::historian
