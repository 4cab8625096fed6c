#pragma once

// A store is one SQLite file of packed samples, which keeps what was followed live or collected from a historian. It
// opens as any history does.
//
// Its one table, `parts`, cuts the history by time. A row has the times `first` and `last`, the number of `samples`,
// and the `tags` as a study embeds them, but with each series as a place in the blob `columns`, which ends in its
// Adler-32 checksum. Version 1 had no such blob. Each change is one transaction, so a kill at any moment leaves the
// store as it was before or after.

#include "core/history/progress.h"
#include "core/history/tag_set.h"

namespace shadowpair {

inline constexpr std::string_view storeExtension = "shadowstore";

/// Returns whether these first bytes of a file are those of a SQLite file.
bool startsLikeStore(std::string_view bytes);
/// Returns false for a file that can't be read.
bool isStore(const std::string& path);

/// Every function throws InputError, naming the file.
class Store {
public:
    /// The file is not touched until it is read or written.
    explicit Store(std::string path) : m_path(std::move(path)) {}

    const std::string& path() const { return m_path; }
    /// Reads all the rows. Their texts are added to `texts`.
    TagSet read(const std::shared_ptr<SampleTexts>& texts, Progress& progress);
    /// Makes the store equal to `tags`, which differ from what was last read or kept only from a time on. It refuses a
    /// file that has been removed since then, or changed by anyone else.
    void keep(const TagSet& tags, Time changedFrom, Progress& progress);
    /// There must be no file at the new path.
    void moveTo(const std::string& path);

private:
    std::string m_path;
    std::int64_t m_lastPart = 0; ///< The newest part's number tells whether another writer has been at work.
};

} // namespace shadowpair
