#include "tests/io/live_fixture.h"
#include "tests/support/held_file.h"

#include <random>

#ifdef Q_OS_UNIX
#include <csignal>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#endif

namespace shadowpair::test {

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
        LiveHistory live(followFiles(inFolder ? folder.path("") : path), {m_scratch.path("stores")});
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
        QCOMPARE(live.source().files().size(), inFolder ? 2U : 1U);
        const std::string all = header(isLong) + lines(isLong, 1, 121);
        QCOMPARE(followed(live), whole(all));
        QCOMPARE(digest(readTags(poll(live).data.paths, {}, m_progress)), whole(all));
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
        append(path, lines(false, 1200, 1201));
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

    void anEditInPlaceIsRead() {
        const HistorianFolder folder;
        LiveHistory live(followFiles(folder.write("log.csv", header(false) + lines(false, 1, 120))));
        poll(live);
        const QString before = followed(live);
        m_rows[2][1].front() = m_rows[2][1].front() == '1' ? '2' : '1';
        QVERIFY(lines(false, 3, 120).size() > 10'000);
        for (const int end : {120, 121}) { // first alone, and then along with a new row
            std::swap(m_rows[2][1], m_rows[end - 110][1]);
            const std::string edited = header(false) + lines(false, 1, end);
            QFile log(QString::fromStdString(folder.write("log.csv", edited)));
            QVERIFY(log.open(QIODevice::Append) &&
                    log.setFileTime(QDateTime::currentDateTime().addSecs(end), QFileDevice::FileModificationTime));
            QVERIFY(poll(live).grew);
            QCOMPARE(followed(live), whole(edited));
        }
        QVERIFY(followed(live) != before);
    }

    void aFileThatIsBegunAgainWithoutItsHeaderKeepsIt() {
        for (const bool isLong : {false, true}) {
            const HistorianFolder folder;
            LiveHistory live(followFiles(folder.write("log.csv", header(isLong) + lines(isLong, 1, 11))));
            poll(live);
            folder.write("log.csv", lines(isLong, 11, 26));
            QCOMPARE(poll(live).trouble, "");
            QCOMPARE(followed(live), whole(header(isLong) + lines(isLong, 1, 26)));
        }
    }

    void aRowFromTheFutureDoesNotPinTheHistoryThere() {
        for (const Time ahead : {oneHour, 3650 * oneDay}) {
            const HistorianFolder folder;
            TextRow slip = m_rows[1];
            slip[0] = Clock{true}.iso(floorTo(QDateTime::currentMSecsSinceEpoch() + ahead, oneMinute));
            const std::string path = folder.write("log.csv", header(false) + lines(false, 1, 50) + joined(slip, ",") +
                                                                 "\n" + lines(false, 50, 60));
            LiveHistory live(followFiles(path));
            for (int row = 60; row < 66; ++row) {
                // A row that is a year from all the others is already left out by the reader, which says so.
                const LiveHistory::Update update = poll(live);
                QVERIFY(update.trouble.find("in the future") != std::string::npos ||
                        update.data.tags->leftOutCount == 1);
                QCOMPARE(followed(live), whole(header(false) + lines(false, 1, row)));
                append(path, lines(false, row, row + 1));
            }
        }
    }

    void rowsThatGoOnComingAheadOfTheClockAreBelieved() {
        const HistorianFolder folder;
        const std::string path = folder.write("log.csv", "time,Feed\n");
        LiveHistory live(followFiles(path));
        const Time start = floorTo(QDateTime::currentMSecsSinceEpoch() + 6 * oneHour, oneMinute);
        LiveHistory::Update update;
        for (const int minute : {0, 1, 2, 3, 60, 61, 62}) { // The logger's clock is ahead, and it has an outage.
            append(path, Clock{true}.iso(start + minute * oneMinute) + ",1\n");
            update = poll(live);
        }
        QCOMPARE(update.trouble, "");
        QCOMPARE(update.data.tags->tags[0].times->size(), 7U);
    }

    void followingGoesOnInTheSameStore() {
        const HistorianFolder folder;
        const std::string path = folder.write("log.csv", header(false) + lines(false, 1, 60));
        LiveHistory first(followFiles(path), {folder.path("stores")});
        const std::vector<std::string> store = poll(first).data.paths;
        folder.write("log.csv", header(false) + lines(false, 60, 100));
        LiveHistory second(followFiles(path), {folder.path("stores"), store.at(0)});
        QCOMPARE(poll(second).data.paths, store);
        QCOMPARE(digest(readTags(store, {}, m_progress)), whole(header(false) + lines(false, 1, 100)));

        // The first one finds that another has written there, and spoils nothing.
        append(path, lines(false, 100, 121));
        const std::vector<std::string> other = poll(first).data.paths;
        QVERIFY(other != store);
        QCOMPARE(digest(readTags(store, {}, m_progress)), whole(header(false) + lines(false, 1, 100)));
        QCOMPARE(digest(readTags(other, {}, m_progress)), whole(header(false) + lines(false, 1, 121)));
        QCOMPARE(digest(readTags({store[0], path}, {}, m_progress)), whole(header(false) + lines(false, 1, 121)));
    }

    void aStoreSurvivesAKillAtAnyPointOfAWrite() {
#ifdef Q_OS_UNIX
        const HistorianFolder folder;
        const TagSet early = tagsFrom(header(false) + lines(false, 1, 30));
        const TagSet late = tagsFrom(header(false) + lines(false, 1, 121));
        int kills = 0;
        for (bool killed = true; killed; kills += killed ? 1 : 0) {
            Store store(unusedStorePath(folder.path(""), "kept"));
            store.keep(early, 0, m_progress);
            const pid_t child = fork();
            if (child == 0) { // The system kills it as either the journal or the store grows past this size.
                const rlimit limit{1 + 4096U * kills, RLIM_INFINITY};
                setrlimit(RLIMIT_FSIZE, &limit);
                std::ignore = std::signal(SIGXFSZ, [](int) { kill(getpid(), SIGKILL); });
                store.keep(late, early.tags[0].times->back() + 1, m_progress);
                _exit(0);
            }
            int status = 0;
            QCOMPARE(waitpid(child, &status, 0), child);
            killed = WIFSIGNALED(status);
            QCOMPARE(digest(readTags({store.path()}, {}, m_progress)), digest(killed ? early : late));
        }
        QVERIFY(kills > 3);
#else
        QSKIP("It needs a limit on the size of files.");
#endif
    }

    void aStoreOfTheFirstVersionOpens() {
        const TagSet tags = readTags({sourcePath("tests/fixtures/stores/version_1.shadowstore")}, {}, m_progress);
        QCOMPARE(spanText(tags), "2026-03-01T00:00:00Z 2026-03-01T00:04:00Z");
        QCOMPARE(tags.tags.at(0).name, "Süd.PV");
        QCOMPARE(tags.tags.at(0).samples[4], 44.5);
        QCOMPARE(tags.texts->textOf(tags.tags.at(0).samples[3]), "I/O Timeout");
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
        const Time age = ageOf(tags->tags[0].times->back(), tags->clock);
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

SHADOWPAIR_SUITE(LiveFilesTest);

} // namespace shadowpair::test

#include "live_test.moc"
