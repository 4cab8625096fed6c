#include "core/io/live/live_source.h"

#include "core/controller/matrix.h"
#include "core/history/signal.h"
#include "core/io/historian/local_time.h"
#include "core/io/live/database/look_back.h"

#include <QDateTime>
#include <QTimeZone>
#include <fmt/format.h>

namespace shadowpair {
namespace {

using live::QueryWindow;

constexpr int gapsAskedPerPoll = 3;

/// Returns the model's limits that none of the tags gives. Only native names tell that: with others it returns none.
std::vector<std::string> limitsWithoutTags(const Controller& controller, const std::vector<std::string>& tags) {
    std::set<Signal> given;
    for (const std::string& tag : tags)
        if (const auto signal = parseSignal(tag, controller); signal && signal->hasVariable())
            given.insert(*signal);
    std::vector<std::string> lacking;
    for (const Signal& signal : allSignals(controller))
        if (!given.empty() && (signal.field == Field::Low || signal.field == Field::High) && !given.contains(signal) &&
            std::isfinite(sampleOfSetting(controller, signal)))
            lacking.push_back(signalName(signal, controller));
    return lacking;
}

/// Reads a historian's whole period once. Each later poll asks for the newest rows, and for a few gaps and one stretch
/// of the older ones in turn, so that late and corrected rows are found at a steady load on the server.
class DatabaseFollower : public LiveSource {
public:
    explicit DatabaseFollower(FollowedDatabase database) : m_database(std::move(database)) {}

    void start(const ReadOptions& options, const Controller& controller) override {
        m_sql = checkedSql(m_database.query);
        m_controller = controller;
        m_encoding = options.encoding;
        m_zone.reset();
        if (!options.timeZone.empty())
            m_zone.emplace(QByteArray::fromStdString(systemZoneName(options.timeZone)));
        m_pager.emplace(m_results.emplace(options, controller.names()));
        m_overlap = std::max<Time>(10 * oneMinute, std::llround(30 * controller.intervalSeconds * oneSecond));
        m_earliest = QDateTime::currentMSecsSinceEpoch() - std::llround(m_database.query.hoursBack * oneHour);
        m_covered.reset();
        m_refusal.clear();
    }

    void readInto(GrowingTags& tags, Progress& progress) override {
        if (!m_refusal.empty())
            throw InputError(m_refusal);
        DatabaseConnection connection(m_database, m_encoding, progress);
        if (m_covered && tags.all())
            readAgain(connection, tags, *m_covered);
        else
            readFirst(connection, tags);
    }

    std::string name() const override { return "the database"; }
    Time pollInterval() const override { return 10 * oneSecond; }

private:
    void readFirst(DatabaseConnection& connection, GrowingTags& tags) {
        const std::shared_ptr<const TagSet> stored = tags.all();
        if (stored)
            adoptUtc(stored->clock);
        QueryWindow window = firstWindow(stored.get());
        TagSet batch = fetch(connection, window, tags);
        if (adoptUtc(batch.clock)) {
            window = firstWindow(stored.get());
            batch = fetch(connection, window, tags);
        }
        if (batch.tags.empty())
            return;
        m_openings = {};
        if (!stored || !reachesBefore(*stored, window.from))
            findOpenings(connection, window, batch, tags);
        add(std::move(batch), window.from, tags, connection.progress());
        m_covered = window;
        m_rereadFrom = window.from;
    }

    QueryWindow firstWindow(const TagSet* stored) const {
        const Time to = databaseNow();
        Time from = databaseTime(m_earliest);
        if (stored != nullptr)
            from = std::min(from, newestUpTo(*stored, to) - m_overlap);
        return {floorTo(from, oneMinute), to};
    }

    void findOpenings(DatabaseConnection& connection, QueryWindow window, TagSet& batch, const GrowingTags& tags) {
        const QueryColumns columns = m_results->columns();
        const live::LookBack found = live::lookBack(connection, m_sql, window, *m_pager, columns);
        for (const QueryRows& rows : found.steps)
            m_openings.note(parse(rows, tags, connection.progress()), startOf(batch, window.from));
        // A query that gives rows from before :from brings each tag's last earlier sample itself.
        if (!found.stoppedAt || reachesBefore(batch, window.from))
            return;
        std::vector<std::string> names = m_openings.names();
        for (const Tag& tag : batch.tags)
            names.push_back(tag.name);
        const std::string stopped = fmt::format(
            "The database could be searched back only to {}, so a setting that was last edited before then is not "
            "known. Add each tag's last sample before :from to the query.",
            Clock().words(*found.stoppedAt));
        if (const auto lacking = limitsWithoutTags(m_controller, names); !lacking.empty() && !columns.naming.empty()) {
            m_refusal = fmt::format("No sample of {} was found. {}", listed(lacking), stopped);
            throw InputError(m_refusal);
        }
        batch.warnings.push_back(stopped);
    }

    void readAgain(DatabaseConnection& connection, GrowingTags& tags, QueryWindow& covered) {
        const auto read = [&](Time from, Time to) {
            const QueryWindow window{std::max(covered.from, floorTo(from, oneMinute)),
                                     floorTo(to, oneSecond) + oneSecond};
            add(fetch(connection, window, tags), covered.from, tags, connection.progress());
        };
        const Time now = databaseNow();
        const Time recent = newestUpTo(*tags.all(), std::min(covered.to, now)) - m_overlap;
        read(recent, now);
        covered.to = now;

        const std::vector<QueryWindow> gaps = gapsIn(*tags.all(), {covered.from, recent});
        for (int asked = 0; asked < std::min(gapsAskedPerPoll, count(gaps)); ++asked) {
            const QueryWindow gap = gaps[m_gapsAsked++ % gaps.size()];
            read(gap.from, gap.to);
        }
        const Time to = m_rereadFrom > covered.from ? m_rereadFrom : recent;
        m_rereadFrom = to - 2 * m_overlap;
        if (to > covered.from)
            read(m_rereadFrom, to);
    }

    /// Returns the stretches of five intervals or more in which the busiest tag has no sample.
    std::vector<QueryWindow> gapsIn(const TagSet& set, QueryWindow window) const {
        const Tag& busiest = *std::ranges::max_element(set.tags, {}, [](const Tag& tag) { return tag.times->size(); });
        const std::span<const Time> times = timesIn(busiest, set.clock, window);
        if (times.empty())
            return window.from < window.to ? std::vector{window} : std::vector<QueryWindow>();
        std::vector<QueryWindow> gaps;
        const auto addGap = [&](Time from, Time to) {
            if (6 * (to - from) >= m_overlap)
                gaps.push_back({from, to});
        };
        addGap(window.from, written(times.front(), set.clock));
        for (std::size_t row = 1; row < times.size(); ++row)
            if (6 * (times[row] - times[row - 1]) >= m_overlap)
                addGap(written(times[row - 1], set.clock), written(times[row], set.clock));
        addGap(written(times.back(), set.clock), window.to);
        return gaps;
    }

    TagSet fetch(DatabaseConnection& connection, QueryWindow window, const GrowingTags& tags) {
        return parse(m_pager->fetch(connection, m_sql, window), tags, connection.progress());
    }

    TagSet parse(const QueryRows& rows, const GrowingTags& tags, Progress& progress) {
        return rows.lines.empty() ? tags.emptyBatch() : m_results->parse(rows.csv(), tags.emptyBatch(), progress);
    }

    void add(TagSet batch, Time from, GrowingTags& tags, Progress& progress) {
        if (batch.tags.empty())
            return;
        m_openings.addTo(batch, startOf(batch, from), progress);
        tags.add(std::move(batch));
    }

    /// Returns the time of the first row from `from` on, or of the last row if all are earlier.
    Time startOf(const TagSet& set, Time from) const {
        std::optional<Time> first;
        Time last = std::numeric_limits<Time>::min();
        for (const Tag& tag : set.tags) {
            last = std::max(last, tag.times->back());
            if (const auto times = timesIn(tag, set.clock, {from, std::numeric_limits<Time>::max()}); !times.empty())
                first = std::min(first.value_or(times.front()), times.front());
        }
        return first.value_or(last);
    }

    bool reachesBefore(const TagSet& set, Time from) const {
        return std::ranges::any_of(set.tags,
                                   [&](const Tag& tag) { return written(tag.times->front(), set.clock) < from; });
    }

    /// A row that is dated later than `to` says nothing of how far the others have come.
    Time newestUpTo(const TagSet& set, Time to) const {
        std::optional<Time> newest;
        for (const Tag& tag : set.tags)
            if (const auto times = timesIn(tag, set.clock, {std::numeric_limits<Time>::min(), to}); !times.empty())
                newest = std::max(newest.value_or(times.back()), times.back());
        return newest ? written(*newest, set.clock) : to;
    }

    std::span<const Time> timesIn(const Tag& tag, const Clock& clock, QueryWindow window) const {
        const auto asWritten = [&](Time time) { return written(time, clock); };
        const auto first = std::ranges::lower_bound(*tag.times, window.from, {}, asWritten);
        return {first, std::ranges::upper_bound(first, tag.times->end(), window.to, {}, asWritten)};
    }

    /// Rows that carry a zone are asked for in UTC, unless a zone is named. Returns whether that is news.
    bool adoptUtc(const Clock& clock) {
        const bool adopted = clock.utc && !m_zone;
        if (adopted)
            m_zone = QTimeZone::utc();
        return adopted;
    }

    /// Returns a time in UTC as the database writes it.
    Time databaseTime(Time time) const {
        const QDateTime utc = QDateTime::fromMSecsSinceEpoch(time, QTimeZone::utc());
        return time + oneSecond * (m_zone ? m_zone->offsetFromUtc(utc) : utc.toLocalTime().offsetFromUtc());
    }
    Time databaseNow() const {
        return floorTo(databaseTime(QDateTime::currentMSecsSinceEpoch()), oneSecond) + oneSecond;
    }
    Time written(Time time, const Clock& clock) const { return clock.utc ? databaseTime(time) : clock.written(time); }

    FollowedDatabase m_database;
    std::string m_sql;
    Controller m_controller;
    std::string m_encoding;
    std::optional<QTimeZone> m_zone; ///< the database's, if it is not this computer's
    Time m_overlap = 0;
    Time m_earliest = 0; ///< in UTC

    std::optional<QueryResults> m_results;
    std::optional<live::Pager> m_pager;
    live::OpeningSamples m_openings;
    std::optional<QueryWindow> m_covered; ///< all that has been asked for, once there are rows
    Time m_rereadFrom = 0;                ///< the start of the older stretch that was read again last
    std::size_t m_gapsAsked = 0;
    std::string m_refusal; ///< is kept, so that polls don't repeat a long search in vain
};

} // namespace

std::unique_ptr<LiveSource> followDatabase(FollowedDatabase database) {
    return std::make_unique<DatabaseFollower>(std::move(database));
}

} // namespace shadowpair
