#pragma once

#include "core/io/historian/query_results.h"
#include "core/io/live/live_source.h"

namespace shadowpair {

/// Asks a historian for the rows since the last that it gave, and again for those just before, in case any came late.
class DatabaseFollower : public LiveSource {
public:
    explicit DatabaseFollower(FollowedDatabase database) : m_database(std::move(database)) {}

    void start(const ReadOptions& options, const Controller& controller) override;
    void readInto(GrowingTags& tags, Progress& progress) override;
    std::string name() const override { return "the database"; }
    Time pollInterval() const override { return 10 * oneSecond; }

private:
    /// A time in UTC, as the database writes it.
    Time databaseTime(Time time, const GrowingTags& tags) const;

    FollowedDatabase m_database;
    ReadOptions m_options;
    std::optional<QueryResults> m_results;
    Time m_overlap = 0;
    Time m_earliest = 0; ///< in UTC
};

} // namespace shadowpair
