#include "core/io/historian/query_results.h"
#include "core/io/live/database/odbc.h"
#include "tests/io/live_fixture.h"
#include "tests/io/sqlite_odbc.h"
#include "tests/support/checks.h"

#include <QSqlDatabase>
#include <QSqlQuery>

#include <future>

namespace shadowpair::test {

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
        sql("UPDATE samples SET value = '0' WHERE time = datetime('" + m_rows[1][0] + "')"); // too old to be asked for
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

SHADOWPAIR_SUITE(OdbcTest);
SHADOWPAIR_SUITE(LiveDatabaseTest);

} // namespace shadowpair::test

#include "odbc_test.moc"
