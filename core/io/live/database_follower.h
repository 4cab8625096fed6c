#pragma once

#include "core/io/historian/shape.h"
#include "core/io/live/growing_tags.h"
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
    TagSet parse(std::string csv, TagSet batch, Progress& progress);

    FollowedDatabase m_database;
    ReadOptions m_options;
    KnownNames m_known;
    Time m_overlap;
    Time m_earliest;              ///< in UTC
    std::optional<Shape> m_shape; ///< from the first result, which has the most rows to tell it by
    std::string m_header;
};

} // namespace shadowpair
