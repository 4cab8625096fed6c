#pragma once

#include "core/io/historian/growing_file.h"
#include "core/io/live/live_source.h"

class QFileInfo;

namespace shadowpair {

/// Reads what is new in a file, or in the histories of a folder.
class FileFollower : public LiveSource {
public:
    explicit FileFollower(std::string path);

    void start(const ReadOptions& options, const Controller& controller) override;
    /// Throws the first InputError that it met, but only after reading all the other files.
    void readInto(GrowingTags& tags, Progress& progress) override;
    std::vector<std::string> files() const override { return m_read; }
    std::string name() const override;
    Time pollInterval() const override { return oneSecond; }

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
    std::vector<std::string> m_read; ///< the files that are there now and have been read
};

} // namespace shadowpair
