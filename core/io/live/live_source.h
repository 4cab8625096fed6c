#pragma once

// Where the rows of a running controller come from.

#include "core/history/progress.h"
#include "core/io/historian/read_options.h"
#include "core/io/live/growing_tags.h"
#include "core/io/live/historian_server.h"

namespace shadowpair {

/// How :from and :to reach the database. Not every driver can bind a time.
enum class TimesAs : std::uint8_t {
    Parameters,
    IsoText,    ///< '2026-01-31 08:00:00'
    OdbcEscape, ///< {ts '2026-01-31 08:00:00'}
    MonthName   ///< '31-Jan-2026 08:00:00'
};

/// A historian reached over ODBC. Nothing is ever written to it.
struct DatabaseQuery {
    std::string connection; ///< a data source name or connection string, without a password
    std::string user;
    std::string sql;       ///< one SELECT with :from and :to, giving wide or long rows
    double hoursBack = 24; ///< how far the first read reaches
    TimesAs timesAs = TimesAs::Parameters;

    bool operator==(const DatabaseQuery&) const = default;
};

/// Throws InputError if the query could write, lacks its parameters, or the connection holds a password.
void checkQuery(const DatabaseQuery& query);

/// A query that is cancelled goes on by itself until the driver returns. While one does, the program must end without
/// running static destructors, which would unload the driver under it.
bool anyQueryRunning();

struct FollowedDatabase {
    DatabaseQuery query;
    std::string password; ///< only ever in memory
};

/// What to fetch from a historian's web interface. Rows that are stored already are added to, so that the period
/// between them and this one is fetched too, and so are their own tags.
struct Collection {
    std::shared_ptr<HistorianServer> server;
    std::vector<std::string> tags; ///< The server must have each of these.
    std::optional<Time> from;      ///< Without it, the period starts where the stored one does.
    std::optional<Time> to;        ///< Without it, each read goes up to the present.
};

/// One thread at a time may use a source, though not always the same one.
class LiveSource {
public:
    virtual ~LiveSource() = default;

    /// Starts again from the first row, with these options. Throws InputError.
    virtual void start(const ReadOptions& options, const Controller& controller) = 0;
    /// Adds the rows that are new. Throws InputError.
    virtual void readInto(GrowingTags& tags, Progress& progress) = 0;
    /// Returns whether the last read gave only a part of what is new, so that it can be kept before the next.
    virtual bool hasMore() const { return false; }
    /// The files that the rows come from, oldest first.
    virtual std::vector<std::string> files() const { return {}; }
    /// Names the source for a sentence, with a file's name or "the database".
    virtual std::string name() const = 0;
    /// How long to wait between two reads.
    virtual Time pollInterval() const = 0;
};

/// The path is that of a file, or of a folder of them.
std::unique_ptr<LiveSource> followFiles(std::string path);
std::unique_ptr<LiveSource> followDatabase(FollowedDatabase database);
std::unique_ptr<LiveSource> collectFrom(Collection collection);

} // namespace shadowpair
