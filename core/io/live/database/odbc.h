#pragma once

#include "core/io/live/live_source.h"
#include "core/io/text/table.h"

#include <future>
#include <thread>

namespace shadowpair {

/// The SQL without its comments: exactly what is checked is sent. Throws as `checkQuery` does.
std::string checkedSql(const DatabaseQuery& query);

struct TimedSql {
    std::string sql;
    std::vector<Time> parameters; ///< one for each ?, in order
};

/// Returns the query with a ? or a literal for each :from and :to that stands outside quotes.
TimedSql withTimes(const std::string& sql, TimesAs form, Time from, Time to);

/// Returns the query without a closing ORDER BY or LIMIT, so that another can select from it. Returns nothing if it
/// limits its rows in some other place.
std::optional<std::string> asSubquery(const std::string& sql);

/// The rows of a query's result.
struct QueryRows {
    TextRow columns;
    std::vector<std::string> lines; ///< each row as a line of CSV, without its end

    /// Returns the lines under a header, or an empty text if there are none.
    std::string csv() const;
};

/// Throws InputError if a result of this size is too large to hold.
void checkResultSize(std::size_t bytes);

/// A connection that opens at the first query. Not every driver can be interrupted safely, so it lives on a thread
/// that owns all it uses, and is left to end by itself once `progress` is cancelled.
class DatabaseConnection {
public:
    /// `encoding` is that of text which the driver gives neither as Unicode nor as UTF-8.
    DatabaseConnection(const FollowedDatabase& database, const std::string& encoding, Progress& progress);
    DatabaseConnection(const DatabaseConnection&) = delete;
    DatabaseConnection& operator=(const DatabaseConnection&) = delete;
    ~DatabaseConnection();

    /// Runs `sql` once, in a transaction that is rolled back. `from` and `to` are as the database writes its times.
    /// Throws InputError, or Cancelled without waiting for the driver.
    QueryRows ask(const std::string& sql, Time from, Time to);
    Progress& progress() const { return m_progress; }

private:
    struct Shared;

    Progress& m_progress;
    std::shared_ptr<Shared> m_shared;
    std::future<void> m_closed;
    std::thread m_worker;
};

} // namespace shadowpair
