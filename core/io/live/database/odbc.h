#pragma once

#include "core/io/live/live_source.h"

namespace shadowpair {

/// The SQL without its comments: exactly what is checked is sent. Throws as `checkQuery` does.
std::string checkedSql(const DatabaseQuery& query);

struct TimedSql {
    std::string sql;
    std::vector<Time> parameters; ///< one for each ?, in order
};

/// Returns the query with a ? or a literal for each :from and :to that stands outside quotes.
TimedSql withTimes(const std::string& sql, TimesAs form, Time from, Time to);

/// Connects, runs `sql` in a transaction that is rolled back, and disconnects. `from` and `to` are as the database
/// writes its times. The result is CSV with a header, or empty if it has no rows. Throws InputError, or
/// Cancelled without waiting for the driver.
std::string fetchAsCsv(const FollowedDatabase& database, const std::string& sql, Time from, Time to,
                       Progress& progress);

} // namespace shadowpair
