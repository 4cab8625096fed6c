#include "core/io/historian/query_results.h"
#include "core/io/live/database/look_back.h"
#include "tests/io/live_fixture.h"
#include "tests/io/postgres_server.h"
#include "tests/io/sqlite_odbc.h"
#include "tests/support/checks.h"

#include <QSqlDatabase>
#include <QSqlError>
#include <QSqlQuery>

#include <future>

namespace shadowpair::test {

inline std::string fetchAsCsv(const FollowedDatabase& database, const std::string& sql, Time from, Time to,
                              Progress& progress) {
    return DatabaseConnection(database, {}, progress).ask(sql, from, to).csv();
}

class OdbcTest : public QObject {
    Q_OBJECT

    HistorianFolder m_folder;
    std::string m_connection = sqliteConnection(m_folder.path("archive.db"), "SyncPragma=OFF");
    Progress m_progress;

    static bool run(const QString& sql) { return QSqlQuery(QSqlDatabase::database("archive")).exec(sql); }
    QString fetched(const std::string& columns, const std::string& more = {}, TimesAs form = TimesAs::Parameters) {
        const DatabaseQuery query{m_connection, "",
                                  "SELECT " + columns + " FROM t WHERE time BETWEEN :from AND :to" + more, 1, form};
        return QString::fromStdString(fetchAsCsv({query, ""}, checkedSql(query), 0, 30'000 * oneDay, m_progress));
    }

private slots:
    void initTestCase() {
        QSqlDatabase database = QSqlDatabase::addDatabase("QODBC", "archive");
        database.setDatabaseName(QString::fromStdString(m_connection));
#ifdef Q_OS_WIN
        QVERIFY2(database.isValid(), "This needs Qt's ODBC plugin.");
        if (!database.open())
            QSKIP("It needs the SQLite3 ODBC driver.");
#endif
        QVERIFY(database.open());
        QVERIFY(run("CREATE TABLE t (tag VARCHAR(40), time TIMESTAMP, value DOUBLE, bytes BLOB)"));
        QVERIFY(run(R"(INSERT INTO t VALUES ('\\PI\Süd\', '2026-03-29 02:30:00.000', 1.5, x'32002E003500'))"));
    }
    void cleanupTestCase() { QSqlDatabase::removeDatabase("archive"); }

    void aTimeInTheLocalSpringGapIsKept() {
        const QByteArray zone = qgetenv("TZ");
        qputenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3");
        const auto restore = qScopeGuard([&] { zone.isEmpty() ? qunsetenv("TZ") : qputenv("TZ", zone); });
        QCOMPARE(fetched("time, value"), "\"time\",\"value\"\n2026-03-29 02:30:00.000,1.5\n");
    }

    void historiansSqlPassesInEveryFormOfTime() {
        for (const TimesAs form : {TimesAs::Parameters, TimesAs::IsoText, TimesAs::OdbcEscape})
            QCOMPARE(fetched("tag", R"( AND '00:01:00' <> ':to?' AND tag = '\\PI\Süd\' AND time >= :from)", form),
                     "\"tag\"\n\"\\\\PI\\Süd\\\"\n");
        QCOMPARE(withTimes("t > :from", TimesAs::MonthName, oneDay, 0).sql, "t > '02-Jan-1970 00:00:00'");
        QVERIFY(whyRefused([&] { fetched(R"('a\', '; DROP TABLE t; --')"); }).contains("backslash"));
    }

    void bytesAndLongTextsArriveWhole() {
        QVERIFY(fetched("bytes").endsWith("\n\"2.5\"\n"));
        QCOMPARE(fetched("printf('%.2000c', '~') AS a").count('~'), 2000);
        QVERIFY(run("UPDATE t SET bytes = x'0000000000000440'"));
        QVERIFY(fetched("bytes").contains("CAST"));
    }

    void resultsOfPiAndPhdAreUnderstood() {
        for (const char* csv :
             {"tag,time,value,status\nA,2026-01-01 00:00:00,1,0\nA,2026-01-01 00:01:00,0,-246\n",
              "TagName,TimeStamp,Value,Confidence\nA,2026-01-01 00:00:00,1,100\nA,2026-01-01 00:01:00,0,-1\n"}) {
            const TagSet tags = QueryResults({}, {}).parse(csv, {}, m_progress);
            QVERIFY2(samplesText(tags).startsWith("A: 1 <") && tags.warnings.empty(), csv);
        }
    }

    void digitalStatesOfPiAreNoMeasurements() {
        const std::string csv = "tag,time,value,status\nA,2026-01-01 00:00:00,-65537,0\nB,2026-01-01 00:00:00,1,0\n"
                                "B,2026-01-01 00:01:00,0,-131073\nC,2026-01-01 00:00:00,-70000,0\n"
                                "D,2026-01-01 00:00:00,-65536,0\nD,2026-01-01 00:01:00,-65530.5,0\n";
        QCOMPARE(samplesText(QueryResults({}, {}).parse(csv, {}, m_progress)),
                 "A: <-65537>; B: 1 <quality -131073>; C: -70000; D: -65536 -65530.5");
    }

    void cancellingDoesNotWaitForTheDriver() {
        QVERIFY(run("BEGIN EXCLUSIVE"));
        Progress progress;
        auto asked = std::async(std::launch::async, [&] {
            return fetchAsCsv({{m_connection, "", ""}, ""}, "SELECT * FROM t", 0, 0, progress);
        });
        QTRY_VERIFY(anyQueryRunning());
        progress.cancel();
        QVERIFY_THROWS_EXCEPTION(Cancelled, asked.get());
        QVERIFY(run("COMMIT"));
        QTRY_VERIFY_WITH_TIMEOUT(!anyQueryRunning(), 60'000);
    }
};

class LiveDatabaseTest : public QObject, LiveFixture {
    Q_OBJECT

    QString m_file = QString::fromStdString(m_scratch.path("historian.db"));

    static QSqlQuery sql(const std::string& text) {
        QSqlQuery query(QSqlDatabase::database("historian"));
        if (!query.exec(QString::fromStdString(text)))
            QTest::qFail(text.c_str(), __FILE__, __LINE__);
        return query;
    }
    FollowedDatabase origin(const std::string& query) const {
        return {{sqliteConnection(m_file.toStdString(), "NoCreat=1"), "reader", query}, "open sesame"};
    }
    void store(int first, int end) const {
        for (int row = first; row < end; ++row) {
            const std::string time = "datetime('" + m_rows[row][0] + "')";
            const TextRow cells(m_rows[row].begin() + 1, m_rows[row].end());
            sql(fmt::format("INSERT INTO wide VALUES ({}, '{}')", time, joined(cells, "','")));
            TextRow samples;
            for (int column = 1; column < count(m_rows[0]); ++column)
                samples.push_back(
                    fmt::format("('{}', {}, '{}', 'Good')", m_rows[0][column], time, m_rows[row][column]));
            sql("INSERT INTO samples VALUES " + joined(samples, ","));
        }
    }

private slots:
    void initTestCase() {
        record(120);
        m_content.import.reading.timeZone = "UTC";
        for (std::string& name : std::span(m_rows[0]).subspan(1)) { // this driver cuts a column's name at its last dot
            const std::string signal = name;
            std::ranges::replace(name, '.', '_');
            m_content.import.map.tags[signal] = name;
        }
        QSqlDatabase database = QSqlDatabase::addDatabase("QODBC", "historian");
        database.setDatabaseName(QString::fromStdString(sqliteConnection(m_file.toStdString(), "SyncPragma=OFF")));
#ifdef Q_OS_WIN
        QVERIFY2(database.isValid(), "This needs Qt's ODBC plugin.");
        if (!database.open())
            QSKIP("It needs the SQLite3 ODBC driver.");
#endif
        QVERIFY2(database.open(), "This needs Qt's ODBC plugin and the SQLite3 ODBC driver.");
        std::string columns = "time TIMESTAMP";
        for (const std::string& name : std::span(m_rows[0]).subspan(1))
            columns += fmt::format(", [{}] {}", name, name.ends_with("status") ? "VARCHAR(9)" : "DOUBLE");
        sql("CREATE TABLE wide (" + columns + ")");
        sql("CREATE TABLE samples (tag VARCHAR(99), time TIMESTAMP, value VARCHAR(30), quality VARCHAR(9))");
    }
    void init() {
        sql("DELETE FROM wide");
        sql("DELETE FROM samples");
    }
    void cleanupTestCase() { QSqlDatabase::removeDatabase("historian"); }

    void lateRowsAndALostConnectionLoseNothing_data() {
        QTest::addColumn<QString>("table");
        QTest::newRow("wide") << "wide";
        QTest::newRow("long") << "samples";
    }
    void lateRowsAndALostConnectionLoseNothing() {
        QFETCH(QString, table);
        LiveHistory live(followDatabase(
            origin("SELECT * FROM " + table.toStdString() + " -- it's all\nWHERE time >= :from AND time <= :to;")));
        QVERIFY(!poll(live).data.tags);
        store(1, 28);
        store(35, 45);
        QVERIFY(poll(live).grew);
        const QString withGap = followed(live);
        QVERIFY(!poll(live).grew);
        store(28, 35);
        QVERIFY(poll(live).grew);
        QVERIFY(followed(live) != withGap);
        QCOMPARE(followed(live), whole(header(false) + lines(false, 1, 45)));

        store(45, 121);
        QSqlDatabase::database("historian").close();
        QVERIFY(QFile::rename(m_file, m_file + ".away"));
        const LiveHistory::Update lost = poll(live);
        QVERIFY(QFile::rename(m_file + ".away", m_file));
        QVERIFY(lost.data.tags && !lost.grew && lost.trouble.starts_with("Can't connect"));
        QCOMPARE(poll(live).trouble, "");
        QCOMPARE(followed(live), whole(header(false) + lines(false, 1, 121)));
    }

    void badQualityIsUnderstood() {
        store(1, 4);
        sql("UPDATE samples SET quality = 'Bad' WHERE time = datetime('" + m_rows[2][0] + "')");
        LiveHistory live(followDatabase(origin("SELECT * FROM samples WHERE time BETWEEN :from AND :to")));
        poll(live);
        QCOMPARE(live.evaluate(m_content, m_progress).review.actual->whole.skipped, 1);
    }

    void aWriteIsRefusedAndWouldBeRolledBack() {
        store(1, 4);
        const std::string period = " WHERE time BETWEEN :from AND :to";
        for (const std::string& query :
             {"DELETE FROM wide" + period, "SELECT * FROM wide" + period + "; DROP TABLE wide",
              "WITH a AS (SELECT 1) DELETE FROM wide" + period, "SELECT * INTO copy FROM wide" + period,
              "/* SELECT */ UPDATE wide SET time = 0" + period, "SELECT * FROM wide /*" + period,
              std::string("SELECT * FROM wide WHERE time BETWEEN ':from' AND :to")}) {
            LiveHistory live(followDatabase(origin(query)));
            QVERIFY_THROWS_EXCEPTION(InputError, checkQuery(origin(query).query));
            QVERIFY_THROWS_EXCEPTION(InputError, poll(live));
        }
        checkQuery(origin("select 'delete; it', [update], last_update FROM wide" + period).query);
        QCOMPARE(fetchAsCsv(origin(""), "DELETE FROM wide" + period, 0, 100'000 * oneDay, m_progress), "");
        QSqlQuery left = sql("SELECT count(*) FROM wide");
        QVERIFY(left.next());
        QCOMPARE(left.value(0).toInt(), 3);
    }

    void aPasswordReachesNoMessage() {
        FollowedDatabase database = origin("SELECT * FROM [open sesame] WHERE time BETWEEN :from AND :to");
        LiveHistory live(followDatabase(database));
        const QString echoed = historianRefusal([&] { poll(live); });
        QVERIFY2(echoed.contains("no such table: ***"), qPrintable(echoed));
        database.query.connection += "; Pwd = sesame";
        const QString refusal = historianRefusal([&] { checkQuery(database.query); });
        QVERIFY(refusal.contains("password") && !refusal.contains("sesame"));
    }
};

/// Follows a table through each driver. A LIMIT stands in for a driver's cap.
class HistorianDatabaseTest : public QObject {
    Q_OBJECT

    static constexpr const char* period = " WHERE time >= :from AND time <= :to";

    HistorianFolder m_folder;
    std::optional<PostgresServer> m_server;
    FollowedDatabase m_database;
    Progress m_progress{1};
    Controller m_controller = loadExample("stripper", m_progress).controller;
    Time m_now = floorTo(QDateTime::currentMSecsSinceEpoch(), oneMinute);
    std::unique_ptr<LiveSource> m_source;
    GrowingTags m_tags;

    static bool onSqlite() {
        QFETCH_GLOBAL(QString, driver);
        return driver == "SQLite3";
    }
    static void sql(const std::string& text) {
        QSqlQuery query(QSqlDatabase::database("writer"));
        QVERIFY2(query.exec(QString::fromStdString(text)), qPrintable(query.lastError().text()));
    }
    std::string ago(int minutes) const {
        return withTimes(":from", TimesAs::IsoText, m_now - minutes * oneMinute, 0).sql;
    }
    /// Writes a sample of each tag for each minute, whose value is its age in minutes.
    void insert(const std::vector<std::string>& names, int oldest, int newest) const {
        std::vector<std::string> rows;
        for (int age = oldest; age >= newest; --age)
            for (const std::string& name : names)
                rows.push_back(fmt::format("('{}', {}, {})", name, ago(age), age));
        sql("INSERT INTO samples VALUES " + joined(rows, ","));
    }
    void follow(const std::string& query, double hours = 6) {
        m_database.query.sql = query;
        m_database.query.hoursBack = hours;
        m_source = followDatabase(m_database);
        m_source->start({.timeZone = "UTC"}, m_controller);
        poll();
    }
    void poll(int times = 1) {
        for (int done = 0; done < times; ++done)
            m_source->readInto(m_tags, m_progress);
    }
    /// Returns a tag's samples as "age=value", with a run of those that `insert` wrote as "oldest-newest".
    QString held(const std::string& name) const {
        const auto tag = std::ranges::find(m_tags.all()->tags, name, &Tag::name);
        if (tag == m_tags.all()->tags.end())
            return "no such tag";
        const auto age = [&](int row) { return static_cast<double>((m_now - (*tag->times)[row])) / oneMinute; };
        std::vector<std::string> parts;
        for (int row = 0; row < tag->samples.size(); ++row) {
            const int first = row;
            while (row + 1 < tag->samples.size() && tag->samples[row] == age(row) &&
                   tag->samples[row + 1] == age(row + 1) && age(row + 1) == age(row) - 1)
                ++row;
            if (row > first)
                parts.push_back(fmt::format("{}-{}", age(first), age(row)));
            else if (!sameSample(tag->samples[row], emptySample))
                parts.push_back(fmt::format("{}={}", age(row), tag->samples[row]));
        }
        return QString::fromStdString(joined(parts, " "));
    }

private slots:
    void initTestCase_data() {
        QTest::addColumn<QString>("driver");
        for (const char* driver : {"SQLite3", "PostgreSQL ANSI", "PostgreSQL Unicode"})
            QTest::newRow(driver) << driver;
    }
    void initTestCase() {
        qputenv("PGCLIENTENCODING", "LATIN1"); // The ANSI driver then gives bytes that are not UTF-8.
        if (PostgresServer::installed())
            QCOMPARE(m_server.emplace().start(), "");
    }
    void cleanupTestCase() {
        m_server.reset();
        qunsetenv("PGCLIENTENCODING");
    }
    void init() {
        QFETCH_GLOBAL(QString, driver);
        QSqlDatabase writer = QSqlDatabase::addDatabase("QODBC", "writer");
        if (onSqlite()) {
            m_database = {{sqliteConnection(m_folder.path("plant.db"), "SyncPragma=OFF"), "", ""}, ""};
            writer.setDatabaseName(QString::fromStdString(m_database.query.connection));
        } else if (m_server) {
            m_database = {{m_server->connection(driver.toStdString()), PostgresServer::user, ""},
                          PostgresServer::password};
            writer.setDatabaseName(QString::fromStdString(m_server->connection("PostgreSQL Unicode")) +
                                   ";UID=reader;PWD={" + QString(PostgresServer::password).replace("}", "}}") + "}");
        } else {
            QSKIP("It needs Debian's postgresql and odbc-postgresql.");
        }
#ifdef Q_OS_WIN
        if (!writer.open())
            QSKIP("It needs the SQLite3 ODBC driver.");
#endif
        QVERIFY2(writer.open(), qPrintable(writer.lastError().text()));
        sql("DROP TABLE IF EXISTS samples");
        sql("CREATE TABLE samples (tag VARCHAR(40), time TIMESTAMP, value DOUBLE PRECISION)");
        m_tags = {};
    }
    void cleanup() { QSqlDatabase::removeDatabase("writer"); }

    void aRowCapLosesNothing() {
        insert({"A", "B", "C"}, 200, 1);
        const std::string all = std::string("SELECT * FROM samples") + period;
        for (const std::string& query :
             {all + " ORDER BY tag, time LIMIT 100", all + " ORDER BY time DESC LIMIT 37",
              all + " ORDER BY random() LIMIT 599", all + " LIMIT 600",
              std::string("SELECT * FROM samples WHERE time > :from AND time < :to LIMIT 50"),
              "SELECT tag, time, value FROM (SELECT *, row_number() OVER (PARTITION BY tag ORDER BY time) AS n FROM "
              "samples" +
                  std::string(period) + ") s WHERE n <= 40",
              R"(SELECT time, max(value) AS "A", min(value) AS "B", sum(value) / 3 AS "C" FROM samples)" +
                  std::string(period) + " GROUP BY time ORDER BY time DESC LIMIT 30"}) {
            m_tags = {};
            follow(query);
            QVERIFY2(held("A") + held("B") + held("C") == "200-1200-1200-1", query.c_str());
            QCOMPARE(joined(m_tags.all()->warnings, " "), "");
        }
    }

    void aCapBelowOneMomentsRowsIsRefused() {
        const std::string all = std::string("SELECT * FROM samples") + period;
        insert({"A", "B", "C"}, 9, 9);
        follow(all);
        QCOMPARE(held("C"), "9=9");
        insert({"A", "B", "C"}, 8, 1);
        QVERIFY(whyRefused([&] { follow(all + " LIMIT 2"); }).contains("at most 2 rows"));
    }

    void lateAndCorrectedRowsAreFetched() {
        insert({"A", "B"}, 300, 250);
        insert({"A", "B"}, 200, 1);
        follow(std::string("SELECT * FROM samples") + period);
        insert({"A", "B"}, 249, 201);
        poll();
        QCOMPARE(held("B"), "300-1");
        insert({"C"}, 280, 279);
        sql("UPDATE samples SET value = -1 WHERE tag = 'A' AND time = " + ago(150));
        poll(6);
        QCOMPARE(held("C"), "280-279");
        QCOMPARE(held("A"), "300-151 150=-1 149-1");
    }

    void aLimitEditedLongAgoIsFound() {
        insert({"A", "it''s"}, 500, 1);
        for (const int age : {2'000'000, 900'000, 30})
            insert({"Steam.high"}, age, age);
        insert({"Steam.low"}, 3'000'000, 3'000'000);
        const std::string all = std::string("SELECT * FROM samples") + period;
        const std::string wide = R"(SELECT time, max(CASE WHEN tag = 'A' THEN value END) AS "A",
            max(CASE WHEN tag = 'Steam.high' THEN value END) AS "High" FROM samples)";
        for (const std::string& query :
             {all, all + " ORDER BY tag LIMIT 90", "SELECT * FROM (" + all + " ORDER BY tag DESC LIMIT 90) s"}) {
            m_tags = {};
            follow(query, 2);
            const QString first = held("A").section('-', 0, 0);
            QCOMPARE(held("Steam.high"), first + "=900000 30=30");
            QCOMPARE(held("Steam.low"), first + "=3000000");
        }
        m_tags = {};
        follow(wide + period + " GROUP BY time", 2);
        QCOMPARE(held("High"), held("A").section('-', 0, 0) + "=900000 30=30");
    }

    void lookingBackLeavesOutTheTagsThatWereFound() {
        insert({"A", "it''s"}, 500, 1);
        insert({"Steam.high"}, 5000, 5000);
        const std::string query = std::string("SELECT * FROM samples") + period + " ORDER BY time LIMIT 1000";
        const live::QueryWindow window{m_now - oneHour - oneSecond, m_now};
        DatabaseConnection connection(m_database, {}, m_progress);
        QueryResults results({}, {});
        live::Pager pager(results);
        QCOMPARE(count(pager.fetch(connection, query, window).lines), 120);
        const live::LookBack found = live::lookBack(connection, query, window, pager, results.columns());
        std::vector<std::string> later;
        for (const QueryRows& rows : std::span(found.steps).subspan(1))
            later.insert(later.end(), rows.lines.begin(), rows.lines.end());
        QCOMPARE(count(later), 1);
        QVERIFY(later.front().starts_with("\"Steam.high\"") && !found.stoppedAt);
    }

    void backfillBeforeTheFirstRowKeepsTheLimitsRight() {
        insert({"A"}, 100, 1);
        insert({"Steam.high"}, 5000, 5000);
        follow(std::string("SELECT * FROM samples") + period);
        QCOMPARE(held("Steam.high"), "100=5000");
        insert({"A"}, 200, 101);
        insert({"Steam.high"}, 150, 150);
        poll();
        QCOMPARE(held("Steam.high"), "200=5000 150=150 100=150");
    }

    void aQueryMayBringItsOwnEarlierSamples() {
        insert({"A"}, 100, 1);
        insert({"Steam.high"}, 5000, 4999);
        follow(std::string("SELECT * FROM samples") + period +
               " UNION ALL SELECT * FROM samples s WHERE time = "
               "(SELECT max(time) FROM samples WHERE tag = s.tag AND time < :from) LIMIT 40");
        QCOMPARE(held("A") + " " + held("Steam.high"), "100-1 4999=4999");
    }

    void aRowInTheFutureHidesNoOther() {
        insert({"A"}, 300, 200);
        insert({"B"}, -5000, -5000);
        follow(std::string("SELECT * FROM samples") + period + " OR tag = 'B'");
        insert({"A"}, 199, 1);
        poll();
        QCOMPARE(held("A"), "300-1");
    }

    void storedSamplesAreContinuedFromTheirEnd() {
        insert({"A"}, 300, 250);
        follow(std::string("SELECT * FROM samples") + period);
        insert({"A"}, 249, 1);
        follow(std::string("SELECT * FROM samples") + period, 1);
        QCOMPARE(held("A"), "300-1");
    }

    void namesThatDifferInAnAccentStayApart() {
        insert({"Süd.PV"}, 20, 11);
        insert({"Söd.PV"}, 10, 1);
        follow(std::string("SELECT * FROM samples") + period);
        QCOMPARE(held("Süd.PV") + " " + held("Söd.PV"), "20-11 10-1");
    }
};

SHADOWPAIR_SUITE(OdbcTest);
SHADOWPAIR_SUITE(HistorianDatabaseTest);
SHADOWPAIR_SUITE(LiveDatabaseTest);

} // namespace shadowpair::test

#include "odbc_test.moc"
