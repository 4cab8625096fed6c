#include "core/io/live/followers/database_follower.h"

#include "core/io/historian/local_time.h"
#include "core/io/live/odbc.h"

#include <QDateTime>
#include <QTimeZone>

namespace shadowpair {

std::unique_ptr<LiveSource> followDatabase(FollowedDatabase database) {
    return std::make_unique<DatabaseFollower>(std::move(database));
}

void DatabaseFollower::start(const ReadOptions& options, const Controller& controller) {
    checkQuery(m_database.query);
    m_options = options;
    m_results.emplace(m_options, controller.names());
    m_overlap = std::max<Time>(10 * oneMinute, std::llround(30 * controller.intervalSeconds * oneSecond));
    m_earliest = QDateTime::currentMSecsSinceEpoch() - std::llround(m_database.query.hoursBack * oneHour);
    if (!m_options.timeZone.empty())
        m_options.timeZone = systemZoneName(m_options.timeZone);
}

Time DatabaseFollower::databaseTime(Time time, const GrowingTags& tags) const {
    if (m_options.timeZone.empty() && tags.all() && tags.all()->clock.utc)
        return time;
    const QDateTime local = QDateTime::fromMSecsSinceEpoch(time);
    const QByteArray zone = QByteArray::fromStdString(m_options.timeZone);
    return time + oneSecond * (zone.isEmpty() ? local.offsetFromUtc() : QTimeZone(zone).offsetFromUtc(local));
}

void DatabaseFollower::readInto(GrowingTags& tags, Progress& progress) {
    const Time to = databaseTime(QDateTime::currentMSecsSinceEpoch(), tags);
    Time from = databaseTime(m_earliest, tags);
    if (const auto latest = tags.latest()) {
        const Clock& clock = tags.all()->clock;
        from =
            std::max(from, std::min(clock.utc ? databaseTime(*latest, tags) : clock.written(*latest), to) - m_overlap);
    }
    std::string csv = fetchAsCsv(m_database, checkedSql(m_database.query), floorTo(from, oneSecond), to, progress);
    if (!csv.empty())
        tags.add(m_results->parse(std::move(csv), tags.emptyBatch(), progress));
}

} // namespace shadowpair
