#include "core/io/live/live_source.h"

#include "core/io/historian/local_time.h"
#include "core/io/historian/query_results.h"
#include "core/io/live/database/odbc.h"

#include <QDateTime>
#include <QTimeZone>

namespace shadowpair {
namespace {

/// Asks a historian for the rows since the last that it gave, and again for those just before, in case any came late.
class DatabaseFollower : public LiveSource {
public:
    explicit DatabaseFollower(FollowedDatabase database) : m_database(std::move(database)) {}

    void start(const ReadOptions& options, const Controller& controller) override {
        checkQuery(m_database.query);
        m_options = options;
        m_results.emplace(m_options, controller.names());
        m_overlap = std::max<Time>(10 * oneMinute, std::llround(30 * controller.intervalSeconds * oneSecond));
        m_earliest = QDateTime::currentMSecsSinceEpoch() - std::llround(m_database.query.hoursBack * oneHour);
        if (!m_options.timeZone.empty())
            m_options.timeZone = systemZoneName(m_options.timeZone);
    }

    void readInto(GrowingTags& tags, Progress& progress) override {
        const Time to = databaseTime(QDateTime::currentMSecsSinceEpoch(), tags);
        Time from = databaseTime(m_earliest, tags);
        if (const auto latest = tags.latest()) {
            const Clock& clock = tags.all()->clock;
            from = std::max(from,
                            std::min(clock.utc ? databaseTime(*latest, tags) : clock.written(*latest), to) - m_overlap);
        }
        std::string csv = fetchAsCsv(m_database, checkedSql(m_database.query), floorTo(from, oneSecond), to, progress);
        if (!csv.empty())
            tags.add(m_results->parse(std::move(csv), tags.emptyBatch(), progress));
    }

    std::string name() const override { return "the database"; }
    Time pollInterval() const override { return 10 * oneSecond; }

private:
    /// A time in UTC, as the database writes it.
    Time databaseTime(Time time, const GrowingTags& tags) const {
        if (m_options.timeZone.empty() && tags.all() && tags.all()->clock.utc)
            return time;
        const QDateTime local = QDateTime::fromMSecsSinceEpoch(time);
        const QByteArray zone = QByteArray::fromStdString(m_options.timeZone);
        return time + oneSecond * (zone.isEmpty() ? local.offsetFromUtc() : QTimeZone(zone).offsetFromUtc(local));
    }

    FollowedDatabase m_database;
    ReadOptions m_options;
    std::optional<QueryResults> m_results;
    Time m_overlap = 0;
    Time m_earliest = 0; ///< in UTC
};

} // namespace

std::unique_ptr<LiveSource> followDatabase(FollowedDatabase database) {
    return std::make_unique<DatabaseFollower>(std::move(database));
}

} // namespace shadowpair
