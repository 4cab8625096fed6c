#pragma once

// A historian that stores only changes has no row in the window for a limit that was last edited before it.

#include "core/io/live/database/paged_query.h"

namespace shadowpair::live {

/// What lies before a window.
struct LookBack {
    std::vector<QueryRows> steps; ///< newest first; together they have the last rows of each tag
    /// Where the search stopped, if going on would have asked too much of the server.
    std::optional<Time> stoppedAt;
};

/// Asks for the rows before `first` in growing steps. Where the database can select from the query, it is asked only
/// for the tags that have not been found yet. `pager` has just fetched `first`. Throws InputError.
LookBack lookBack(DatabaseConnection& connection, const std::string& sql, QueryWindow first, const Pager& pager,
                  const QueryColumns& columns);

/// Gives each tag its last earlier sample at the start of the history. At its own time, the sample of a steady
/// measurement would stretch the history back by months.
class OpeningSamples {
public:
    /// Notes the last sample up to `time` of each tag that has none yet.
    void note(const TagSet& earlier, Time time);
    std::vector<std::string> names() const;

    /// Adds the samples to a batch whose first row, at `start`, is the earliest so far. Late rows may show that one
    /// which was added before was no longer the last, and then the batch gets the right one.
    void addTo(TagSet& batch, Time start, Progress& progress);

private:
    struct Copy {
        Time at = 0;
        Time original = 0;
    };
    struct Opening {
        Tag tag; ///< with that one sample
        std::vector<Copy> copies;
    };

    std::map<std::string, Opening> m_openings;
    std::optional<Time> m_start;
};

} // namespace shadowpair::live
