#include "core/io/historian/query_results.h"
#include "core/io/live/database/odbc.h"
#include "tests/io/historian_support.h"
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

SHADOWPAIR_SUITE(OdbcTest);

} // namespace shadowpair::test

#include "odbc_test.moc"
