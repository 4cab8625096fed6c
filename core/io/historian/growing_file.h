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
    /// A file that turns out to have no header takes that of the `earlier` one, if it has the same columns.
    GrowingFile(std::string path, ReadOptions options, const std::vector<std::string>& knownNames = {},
                std::shared_ptr<const historian::Shape> earlier = {});

    /// Adds to `set`, which has no tags yet, the whole lines that have not been read, and a last line with no end if
    /// the file is `finished`. Each clock continues the last, and the set's. Throws InputError, and then nothing counts
    /// as read. A file that was replaced or has shrunk is such an error, and needs a new object.
    TagSet readNewRows(Progress& progress, TagSet set = {}, bool finished = false);

    /// Returns whether the file at this path has the last bytes that were read, in their place.
    bool continuesIn(const std::string& path) const;
    /// Starts a check of all that has been read, since the file has changed.
    void suspectEdit() { m_unchecked = m_checksums.size(); }
    /// Goes on with that check for some megabytes, and returns whether it has found other bytes than were read.
    bool findsEdit();
    bool isChecking() const { return m_unchecked > 0; }
    /// Returns null until the layout is known.
    const std::shared_ptr<const historian::Shape>& shape() const { return m_shape; }
    void moveTo(std::string path) { m_path = std::move(path); }
    std::optional<DateOrder> dateOrder() const { return m_options.dateOrder; }

private:
    /// Returns false while the sheet has no row below its first line.
    bool readSheet(const historian::Sheet& sheet, Progress& progress, TagSet& set);
    std::optional<historian::Shape> findShapeOf(const historian::Sheet& sheet, Progress& progress) const;

    std::string m_path;
    ReadOptions m_options;
    std::vector<std::string> m_knownNames;
    std::shared_ptr<const historian::Shape> m_shape; ///< its data starts on the line where the last call stopped
    std::shared_ptr<const historian::Shape> m_earlier;
    std::int64_t m_bytesRead = 0;
    std::vector<std::size_t> m_checksums; ///< There is one for each block of the bytes that were read.
    std::size_t m_unchecked = 0;
    std::size_t m_nextToCheck = 0;
    std::string m_lastBytes; ///< the last bytes that were read, by which the file is known again
    Clock m_clock;
    std::vector<Time> m_lastTimes;
};

} // namespace shadowpair
