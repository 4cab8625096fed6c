#include "tests/io/sqlite_odbc.h"
#include "tests/ui/user.h"
#include "ui/frame/window/study_keeper.h"
#include "ui/live/live_bar.h"

#include <QtWidgets>

namespace shadowpair::test {

class LiveViewTest : public QObject {
    Q_OBJECT

private slots:
    void theDotsFollowAGrowingFile() {
        User user;
        const std::string whole = stripperFile("csv");
        const std::size_t cut = whole.find("2026-03-12 08:00") + 20; // in the middle of a line
        user.drop({user.write("unit.json", stripperFile("json"))});
        user.willAnswer({user.write("log.csv", whole.substr(0, cut))});
        user.window().trigger("followFile");
        const auto grow = [&](std::size_t from, std::size_t to) {
            QFile log(user.path("log.csv"));
            QVERIFY(log.open(QIODevice::Append));
            log.write(QByteArray::fromStdString(whole.substr(from, to - from)));
        };
        const auto intervals = [&] {
            return user.study().timeCursor().tally() != nullptr ? user.study().timeCursor().tally()->total : 0;
        };
        QTRY_COMPARE_WITH_TIMEOUT(intervals(), 120, 60'000);
        VERIFY_HOLDS(user.read("live"), "Stale");
        user.showPage("pairings");
        VERIFY_HOLDS(user.readTable("pairingTable"), "(last known)");
        QVERIFY(!user.readTable("pairingTable").contains("(now"));
        QVERIFY(!user.find<TableView>("pairingTable").model()->index(0, 1).data(Qt::BackgroundRole).isValid());

        user.showPage("variables");
        VERIFY_HOLDS(user.readTable("mvTable"), "(last known)");
        QVERIFY(!user.readTable("mvTable").contains("(now"));
        user.showPage("pairings");

        user.press("Left");
        grow(cut, whole.find("2026-03-12 10:00"));
        QTRY_COMPARE_WITH_TIMEOUT(intervals(), 240, 60'000);
        QCOMPARE(user.study().timeCursor().interval(), 118);
        user.click("resumeLive");
        grow(whole.find("2026-03-12 10:00"), whole.size());
        QTRY_COMPARE_WITH_TIMEOUT(intervals(), 480, 60'000);
        QCOMPARE(user.study().timeCursor().interval(), 479);
        user.click("stopLive");
        const QString followed = user.readTable("pairingTable");
        user.drop({user.path("log.csv")});
        user.showPage("pairings");
        QCOMPARE(followed, user.readTable("pairingTable"));
    }

    void aSavedStudyHasTheRowsFromBeforeARotation() {
        User user;
        const std::string whole = stripperFile("csv");
        const std::size_t cut = whole.find("2026-03-12 10:00");
        user.drop({user.write("unit.json", stripperFile("json"))});
        user.willAnswer({user.write("log.csv", whole.substr(0, cut))});
        user.window().trigger("followFile");
        const auto intervals = [&] {
            return user.study().timeCursor().tally() != nullptr ? user.study().timeCursor().tally()->total : 0;
        };
        QTRY_COMPARE_WITH_TIMEOUT(intervals(), 240, 60'000);
        QVERIFY(user.window().isWindowModified());
        QVERIFY(user.window().keeper().saveTo(user.path("shift.shadowpair")));
        user.write("log.csv", whole.substr(0, whole.find('\n') + 1) + whole.substr(cut));
        QTRY_COMPARE_WITH_TIMEOUT(intervals(), 480, 60'000);
        QVERIFY(!user.window().isWindowModified()); // The study names a store, which has the new rows already.

        QVERIFY(QFile::remove(user.path("log.csv")));
        user.drop({user.path("shift.shadowpair")});
        QCOMPARE(user.study().document().data().paths, std::vector{user.path("shift.shadowstore").toStdString()});
        QCOMPARE(intervals(), 480);
    }

    void aDatabaseIsReadInTheZoneThatIsChosen() {
        User user;
        user.click("paper");
        user.window().trigger("readDatabase");
        user.type("connection", qt(sqliteConnection(user.path("empty.db").toStdString(), "NoWCHAR=1")));
        const QString day = QDate::currentDate().addDays(-2).toString(Qt::ISODate);
        QStringList rows;
        for (const char* tag : {"MV1.value", "MV2.value", "CV1.prediction", "CV2.prediction"})
            rows << QString("SELECT '%1' AS tag, '%2 09:00:00' AS time, 0 AS value").arg(tag, day);
        user.find<QPlainTextEdit>("sql").setPlainText("SELECT * FROM (" + rows.join(" UNION ") +
                                                      ") WHERE time >= :from AND time <= :to");
        user.find<QSpinBox>("hours").setValue(100);
        user.choose("timeZone", "Asia/Tokyo");
        user.click("confirm");
        QTRY_VERIFY_WITH_TIMEOUT(user.study().results().history() != nullptr, 60'000);
        QCOMPARE(qt(user.study().results().history()->isoTime(0)), day + "T00:00:00Z");
        QCOMPARE(user.study().document().content().import.reading.timeZone, "Asia/Tokyo");
    }

    void aPasswordIsNeverStored() {
        User user;
        user.click("paper");
        user.window().trigger("readDatabase");
        user.type("connection", "DSN=plant;PWD=secret");
        user.click("confirm");
        VERIFY_HOLDS(user.read("formProblem"), "password");
        user.type("connection", "DRIVER=NoSuchDriver");
        user.type("password", "secret");
        user.click("confirm");
        QTRY_VERIFY_WITH_TIMEOUT(user.find<Notice>("live").tone() == Tone::Problem, 60'000);
        const QSettings settings;
        QCOMPARE(settings.value("database/connection"), "DRIVER=NoSuchDriver");
        for (const QString& key : settings.allKeys())
            QVERIFY(!settings.value(key).toString().contains("secret"));
    }
};

SHADOWPAIR_SUITE(LiveViewTest);

} // namespace shadowpair::test

#include "live_view_test.moc"
