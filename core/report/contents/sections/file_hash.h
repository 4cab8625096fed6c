#pragma once

#include "core/history/progress.h"

#include <future>
#include <string>
#include <vector>

namespace shadowpair::report {

/// Hashes files on a thread of its own, since one hash can't be shared among cores.
class FileHashes {
public:
    /// With one thread, the work waits for `take`.
    FileHashes(std::vector<std::string> paths, int threads);
    FileHashes(const FileHashes&) = delete;
    FileHashes& operator=(const FileHashes&) = delete;
    ~FileHashes() { m_own.cancel(); }

    /// Returns each file's SHA-256 in hexadecimal, or "could not be read". Call it only once.
    std::vector<std::string> take(Progress& progress);

private:
    std::vector<std::string> hashAll(Progress& progress) const;

    std::vector<std::string> m_paths;
    Progress m_own;
    std::future<std::vector<std::string>> m_hashes;
};

} // namespace shadowpair::report
