#include "tests/io/live_fixture.h"
#include "tests/support/held_file.h"

#include <random>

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

SHADOWPAIR_SUITE(LiveFilesTest);

} // namespace shadowpair::test

#include "live_test.moc"
