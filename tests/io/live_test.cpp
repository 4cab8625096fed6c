#include "core/io/live/database/odbc.h"
#include "core/io/study/examples.h"
#include "core/io/study/simulation_file.h"
#include "core/study/live_history.h"
#include "tests/io/historian_support.h"
#include "tests/io/sqlite_odbc.h"
#include "tests/support/held_file.h"
#include "tests/support/histories.h"

#include <QDateTime>
#include <QSqlDatabase>
#include <QSqlQuery>

#include <future>
#include <random>

namespace shadowpair::test {

/// A synthetic record of the stripper, and the comparison of a followed history with one that is opened whole.
class LiveFixture {
protected:
    /// It ends a little before now, with an incident that changes the pairings.
    void record(int minutes) {
        m_content.controller = loadExample("stripper", m_progress).controller;
        const std::string script = m_scratch.write("script.json", R"({"format": "shadowpair-script", "version": 1,
            "incidents": [{"at_hours": 0.5, "for_hours": 0.5, "set": "Steam.high=9"},
                          {"at_hours": 0.6, "for_hours": 0.3, "disturb": "Bottoms RVP", "by": 30}]})");
        const Time start = floorTo(QDateTime::currentMSecsSinceEpoch(), oneMinute) - (minutes + 2) * oneMinute;
        writeSimulation(m_content.controller, {minutes / 1440.0, 1, script, start}, m_scratch.path("all.csv"),
                        m_progress);
        m_rows = splitTable(readBytes(m_scratch.path("all.csv")), ',');
    }

    std::string header(bool isLong) const { return isLong ? "tag,time,value\n" : joined(m_rows[0], ",") + "\n"; }
    /// Rows count from 1. A long file has only the samples that differ from the last.
    std::string lines(bool isLong, int first, int end) const {
        std::string text;
        for (int row = first; row < end; ++row) {
            text += isLong ? "" : joined(m_rows[row], ",") + "\n";
            for (int column = 1; isLong && column < count(m_rows[0]); ++column)
                if (m_rows[row][column] != m_rows[row - 1][column])
                    text += joined({m_rows[0][column], m_rows[row][0], m_rows[row][column]}, ",") + "\n";
        }
        return text;
    }

    /// Every sample and answer, as text.
    QString digest(const Review& review) const {
        const Run& run = *review.actual;
        const History& history = *run.scenario.history;
        std::string text =
            fmt::format("{} edits, {} agreed\n", review.edits.size(), review.agreement.value_or(Agreement()).agreed);
        for (int mv = 0; mv < count(run.whole.mvs); ++mv)
            for (const LabelCount& entry : run.whole.mvs[mv])
                text += fmt::format("{} {} {}\n", mv, labelText(entry.label, m_content.controller), entry.count);
        for (const CvTally& cv : run.whole.cvs)
            text += fmt::format("{} {} {:.6g}\n", cv.constrained, cv.aboveHigh, cv.meanPrice);
        for (int interval = 0; interval < history.size(); ++interval) {
            text += fmt::format("\n{} {:.5f}", history.clock.iso(history.time(interval)),
                                run.analysis.objectives[interval] + 1000);
            for (const Label label : run.analysis.outcomeAt(interval).labels)
                text += fmt::format(" #{}", label.code());
            for (const Channel& channel : history.channels)
                text += fmt::format(" {}", channel.samples[interval]);
        }
        return QString::fromStdString(text);
    }
    QString digest(const TagSet& tags) {
        const Controller& model = m_content.controller;
        const auto history = std::make_shared<History>(bindHistory(tags, model, m_content.import.map, m_progress));
        return digest(reviewHistory(model, history, m_content.source, m_progress));
    }
    QString whole(const std::string& text) { return digest(tagsFrom(text, m_content.import.reading)); }
    QString followed(LiveHistory& live) { return digest(live.evaluate(m_content, m_progress).review); }
    /// Each on a thread of its own, as from a pool.
    LiveHistory::Update poll(LiveHistory& live) {
        return std::async(std::launch::async,
                          [&] { return live.poll(m_content.import.reading, m_content.controller, m_progress); })
            .get();
    }

    HistorianFolder m_scratch;
    Progress m_progress{1};
    StudyContent m_content;
    TextTable m_rows;
};

class LiveFilesTest : public QObject, LiveFixture {
    Q_OBJECT

    static void append(const std::string& path, std::string_view bytes) {
        QFile file(QString::fromStdString(path));
        QVERIFY(file.open(QIODevice::Append));
        file.write(bytes.data(), std::ssize(bytes));
    }

private slots:
    void init() {
        m_content = {};
        record(120);
    }

    void aFollowedHistoryEndsAsTheWholeOneDoes_data() {
        QTest::addColumn<bool>("isLong");
        QTest::addColumn<bool>("inFolder");
        QTest::newRow("wide file") << false << false;
        QTest::newRow("long file") << true << false;
        QTest::newRow("wide folder") << false << true;
        QTest::newRow("long folder") << true << true;
    }
    void aFollowedHistoryEndsAsTheWholeOneDoes() {
        QFETCH(bool, isLong);
        QFETCH(bool, inFolder);
        const HistorianFolder folder;
        const std::string path = folder.write("log.csv", "");
        LiveHistory live(followFiles(inFolder ? folder.path("") : path));
        std::mt19937 random(isLong ? 1 : 2);
        const auto trickle = [&](const std::string& text) {
            for (std::size_t at = 0, length = 0; at < text.size(); at += length) {
                const LiveHistory::Update update = poll(live);
                QCOMPARE(update.trouble, "");
                if (update.data.tags && update.data.tags->tags.size() + 1 == m_rows[0].size())
                    QCOMPARE(followed(live), digest(*update.data.tags));
                length = 1 + random() % (at < 1000 ? 150 : 900);
                append(path, text.substr(at, length));
            }
        };
        trickle(header(isLong) + lines(isLong, 1, 40));
        append(path, lines(isLong, 40, 45)); // not seen before the rotation
        QVERIFY(QFile::rename(QString::fromStdString(path), QString::fromStdString(folder.path("log.1.csv"))));
        folder.write("log.csv", "");
        trickle(header(isLong) + lines(isLong, 45, 80));
        poll(live);
        folder.write("log.csv", ""); // cut, and begun again with rows that were seen
        trickle(header(isLong) + lines(isLong, 75, 121));
        QVERIFY(poll(live).grew);
        QVERIFY(!poll(live).grew);
        QCOMPARE(poll(live).data.paths.size(), inFolder ? 2U : 1U);
        const std::string all = header(isLong) + lines(isLong, 1, 121);
        QCOMPARE(followed(live), whole(all));
        QVERIFY(live.evaluate(m_content, m_progress).review.actual->whole.relaxed > 0);

        m_content.source = Source::Replay;
        QCOMPARE(followed(live), whole(all));
        m_content.controller.gains(1, 1) *= 2;
        QCOMPARE(followed(live), whole(all));
    }

    void aFileThatALoggerHoldsOpenIsFollowed() {
        const HistorianFolder folder;
        const HeldFile log(folder.write("log.csv", header(false) + lines(false, 1, 40)));
        LiveHistory live(followFiles(folder.path("")));
        QVERIFY(poll(live).grew);
        log.append(lines(false, 40, 121));
        QVERIFY(poll(live).grew);
        QCOMPARE(followed(live), whole(header(false) + lines(false, 1, 121)));
    }

    void rowsThatWereReadAreNeitherParsedNorBoundAgain() {
        record(1200);
        const HistorianFolder folder;
        const std::string path = folder.write("log.csv", header(false) + lines(false, 1, 1200));
        LiveHistory live(followFiles(path));
        poll(live);
        const Review before = live.evaluate(m_content, m_progress).review;
        const std::string all = header(false) + lines(false, 1, 1201);
        folder.write("log.csv", std::string(all).replace(1000, 1000, 1000, '?'));
        QVERIFY(poll(live).grew);
        const auto storage = [](const Review& review) {
            return review.actual->scenario.history->find({Field::Prediction, {Kind::Cv, 0}})
                ->samples.stretchAt(0)
                .samples;
        };
        QCOMPARE(storage(live.evaluate(m_content, m_progress).review), storage(before));
        QCOMPARE(followed(live), whole(all));
        QCOMPARE(before.actual->whole.total, 1199);
    }

    void aFileThatCannotBeFollowedIsReadWhole() {
        const HistorianFolder folder;
        LiveHistory live(followFiles(folder.path("")));
        QVERIFY(!poll(live).data.tags);
        for (const int end : {50, 121}) {
            std::string utf16 = "\xFF\xFE";
            for (const char letter : header(false) + lines(false, 1, end))
                utf16 += {letter, '\0'};
            folder.write("log.csv", utf16);
            QVERIFY(poll(live).grew);
            QCOMPARE(followed(live), whole(header(false) + lines(false, 1, end)));
        }
    }

    void troubleIsThrownOnlyUntilThereAreRows() {
        const HistorianFolder folder;
        LiveHistory live(followFiles(folder.path("log.csv")));
        QVERIFY(historianRefusal([&] { poll(live); }).contains("no such file"));
        folder.write("log.csv", header(false) + lines(false, 1, 121));
        const auto tags = poll(live).data.tags;
        QVERIFY(QFile::remove(QString::fromStdString(folder.path("log.csv"))));
        QVERIFY(!poll(live).trouble.empty());
        QCOMPARE(poll(live).data.tags, tags);
        const Time age = ageOfLastInterval(*live.evaluate(m_content, m_progress).review.actual->scenario.history);
        QVERIFY(age >= 3 * oneMinute && age < 10 * oneMinute);
    }

    void laterFilesKeepTheDateOrderAndTheClock() {
        const HistorianFolder folder;
        const std::string first = "26/10/2025 01:40,1\n26/10/2025 02:00,2\n26/10/2025 02:20,3\n26/10/2025 02:40,4\n"
                                  "26/10/2025 02:00,5\n26/10/2025 02:20,6\n26/10/2025 02:40,7\n26/10/2025 03:00,8\n";
        const std::string second = "01/11/2025 00:00,9\n";
        folder.write("a.csv", "time,Feed\n" + first);
        LiveHistory live(followFiles(folder.path("")));
        poll(live);
        folder.write("b.csv", "time,Feed\n" + second);
        QCOMPARE(*poll(live).data.tags->tags[0].times, *tagsFrom("time,Feed\n" + first + second).tags[0].times);
        m_content.import.reading.timeZone = "Europe/Berlin";
        QCOMPARE(spanText(*poll(live).data.tags), "2025-10-25T23:40:00Z 2025-10-31T23:00:00Z");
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

SHADOWPAIR_SUITE(LiveFilesTest);
SHADOWPAIR_SUITE(LiveDatabaseTest);

} // namespace shadowpair::test

#include "live_test.moc"
