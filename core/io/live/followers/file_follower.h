#pragma once

#include "core/io/historian/growing_file.h"
#include "core/io/live/followers/growing_tags.h"

class QFileInfo;

namespace shadowpair {

/// Reads what is new in a file, or in the histories of a folder.
class FileFollower {
public:
    FileFollower(std::string path, ReadOptions options, std::vector<std::string> knownNames);

    /// Throws the first InputError that it met, but only after reading all the other files.
    void readInto(GrowingTags& tags, Progress& progress);
    /// The files that are there now and have been read, oldest first.
    const std::vector<std::string>& files() const { return m_read; }

private:
    struct Stamp {
        std::int64_t size = -1;
        Time modified = 0;
        bool finished = false;

        bool operator==(const Stamp&) const = default;
    };
    struct Followed {
        Stamp stamp; ///< when it was last read
        std::optional<GrowingFile> growing;
    };

    void readFile(const QFileInfo& info, bool newest, GrowingTags& tags, Progress& progress);
    void readGrowing(std::optional<GrowingFile>& file, bool finished, GrowingTags& tags, Progress& progress);
    void finishRotated(const QFileInfo& info, GrowingTags& tags, Progress& progress);
    void readWhole(const std::string& path, GrowingTags& tags, Progress& progress) const;

    std::string m_path;
    ReadOptions m_options; ///< with the order of day and month, once a file has shown it
    std::vector<std::string> m_knownNames;
    std::map<std::string, Followed> m_files;
    std::vector<std::string> m_read;
};

} // namespace shadowpair
