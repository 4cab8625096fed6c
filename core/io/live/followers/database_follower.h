#pragma once

#include "core/io/historian/query_results.h"
#include "core/io/live/followers/growing_tags.h"
#include "core/io/live/live_history.h"

namespace shadowpair {

/// Asks a historian for the rows since the last that it gave, and again for those just before, in case any came late.
class DatabaseFollower {
public:
    DatabaseFollower(FollowedDatabase database, ReadOptions options, const Controller& controller);

    /// Throws InputError.
    void readInto(GrowingTags& tags, Progress& progress);

private:
    /// A time in UTC, as the database writes it.
    Time databaseTime(Time time, const GrowingTags& tags) const;

    FollowedDatabase m_database;
    ReadOptions m_options;
    QueryResults m_results;
    Time m_overlap;
    Time m_earliest; ///< in UTC
};

} // namespace shadowpair
