#pragma once

#include "core/io/live/live_history.h"

namespace shadowpair {

/// The SQL without its comments: exactly what is checked is sent. Throws as `checkQuery` does.
std::string checkedSql(const DatabaseQuery& query);

/// Connects, runs `sql` in a transaction that is rolled back, and disconnects. `from` and `to` are as the database
/// writes its times. The result is CSV with a header, or empty if it has no rows. Throws InputError.
std::string fetchAsCsv(const FollowedDatabase& database, const std::string& sql, Time from, Time to,
                       Progress& progress);

} // namespace shadowpair
