#pragma once

#include "core/history/progress.h"
#include "core/io/historian/read_options.h"

namespace shadowpair {

namespace historian {
struct Shape;
struct Sheet;
} // namespace historian

/// The file is of a kind that can only be read whole.
struct NotFollowable : InputError {
    using InputError::InputError;
};

/// A text file that a logger adds rows to. Its layout is decided once, and no row is parsed twice.
class GrowingFile {
public:
    GrowingFile(std::string path, ReadOptions options, const std::vector<std::string>& knownNames = {});

    /// Adds to `set`, which has no tags yet, the whole lines that have not been read, and a last line with no end if
    /// the file is `finished`. Each clock continues the last, and the set's. Throws InputError, and then nothing counts
    /// as read. A file that was replaced or has shrunk is such an error, and needs a new object.
    TagSet readNewRows(Progress& progress, TagSet set = {}, bool finished = false);

    /// Whether the file at this path starts with what has been read.
    bool continuesIn(const std::string& path) const;
    void moveTo(std::string path) { m_path = std::move(path); }
    std::optional<DateOrder> dateOrder() const { return m_options.dateOrder; }

private:
    /// Returns false while the sheet has no row below its first line.
    bool readSheet(const historian::Sheet& sheet, Progress& progress, TagSet& set);

    std::string m_path;
    ReadOptions m_options;
    std::vector<std::string> m_knownNames;
    std::shared_ptr<const historian::Shape> m_shape; ///< its data starts on the line where the last call stopped
    std::int64_t m_bytesRead = 0;
    std::string m_lastBytes; ///< the last bytes that were read, by which the file is known again
    Clock m_clock;
    std::vector<Time> m_lastTimes;
};

} // namespace shadowpair
