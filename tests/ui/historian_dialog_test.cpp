#include "core/io/controller/controller_json.h"
#include "tests/support/histories.h"
#include "tests/support/synthetic_historian.h"
#include "tests/ui/user.h"
#include "ui/frame/window/study_keeper.h"
#include "ui/live/live_bar.h"

#include <QtWidgets>

namespace shadowpair::test {

class HistorianDialogTest : public QObject {
    Q_OBJECT

    std::string m_record;
    QString m_expected;

    static int intervals(User& user) {
        const History* history = user.study().results().history();
        return history != nullptr ? history->size() : 0;
    }
    static QString pairings(User& user) {
        user.showPage("pairings");
        return user.readTable("pairingTable");
    }
    static void fill(User& user, const QString& name, const std::string& text) {
        user.find<QLineEdit>(name).setText(qt(text));
    }
    static void begin(User& user, const ServerAddress& address) {
        user.window().trigger("readHistorian");
        user.choose("historianKind", address.kind == ServerKind::Pi ? "PI" : "Aspen");
        fill(user, "historianAddress", address.url);
        fill(user, "historianCertificates", address.caFile);
        fill(user, "collectFrom", "2026-01-01");
        fill(user, "collectTo", "2026-01-02");
    }
    static bool finishes(User& user) {
        return QTest::qWaitFor([&] { return user.visible("live") == nullptr; }, 60'000);
    }

private slots:
    void initTestCase() {
        m_record = dmcNamedRecord(parseController(stripperFile("json"), "unit.json").controller, historyStart, 180);
    }
    void init() { QSettings().clear(); }

    void aDmcNamedFileTakesOneConfirmation() {
        User user;
        user.drop({user.write("unit.json", stripperFile("json")), user.write("export.csv", m_record)});
        user.click("finish");
        QCOMPARE(intervals(user), 180);
        QCOMPARE(user.study().document().content().import.map.patterns.size(), dmcNamedMap().patterns.size());
        m_expected = pairings(user);
    }

    void oneTypedTagMapsItsFieldForEveryVariable() {
        User user;
        const std::string renamed = qt(m_record).replace(".SRVIND", "X7").toStdString();
        user.drop({user.write("unit.json", stripperFile("json")), user.write("export.csv", renamed)});
        user.clickTab("importSteps", 1);
        user.typeInCell("fieldTags", 0, 8, "APC1:FeedX7");
        QCOMPARE(user.find<QComboBox>("pattern MV in_service").currentText(), "APC1:{name}X7");
        VERIFY_HOLDS(user.readTable("fieldTags"), "APC1:RefluxX7");
    }

    void aHistoryIsReadUpdatedAndFollowed() {
        if (!SyntheticHistorian::available())
            QSKIP("The synthetic historian needs Debian's Python.");
        SyntheticHistorian historian({"tls"});
        historian.serve(m_record + "HS-4711,2026-01-01T00:00:00Z,1\n");
        const auto reach = [&](int minutes) {
            historian.set({{"now", static_cast<double>(historyStart + (minutes - 1) * oneMinute)}});
        };
        historian.set({{"login", "reader:s3cret"}, {"servers", QJsonArray{"LAB", "PLANT1"}}});
        reach(60);
        User user;
        user.drop({user.write("unit.json", stripperFile("json"))});
        begin(user, historian.address(ServerKind::Pi));
        user.choose("historianLogin", "With a user");
        fill(user, "historianUser", "reader");
        user.type("historianPassword", "wrong");
        user.press("Return");
        VERIFY_HOLDS(user.read("historianState"), "refused the user name or the password");
        user.type("historianPassword", "s3cret");
        user.press("Return");
        VERIFY_HOLDS(user.read("historianState"), "Choose the server");
        user.choose("historianServer", "PLANT1");
        user.click("connectHistorian");
        VERIFY_HOLDS(user.read("historianState"), "The recorded source is possible");
        user.clickTab("historianSteps", 1);
        user.type("tagFilter", "4711");
        user.press("Return");
        VERIFY_HOLDS(user.readTable("serverTags"), "HS-4711|About HS-4711|t/h");
        fill(user, "collectFrom", "2026-02-01");
        user.click("collect");
        VERIFY_HOLDS(user.read("historianState"), "must start before it ends");
        fill(user, "collectFrom", "2026-01-01");
        user.click("collect");
        QVERIFY(finishes(user));
        QCOMPARE(intervals(user), 60);

        reach(120);
        user.window().trigger("updateHistory");
        QVERIFY(finishes(user));
        QCOMPARE(intervals(user), 120);
        const QString study = user.path("unit.shadowpair");
        QVERIFY(user.window().keeper().saveTo(study));
        const QSettings settings;
        for (const QString& key : settings.allKeys())
            QVERIFY(!settings.value(key).toString().contains("s3cret"));
        QVERIFY(!qt(readBytes(study.toStdString())).contains("s3cret"));

        User colleague;
        colleague.drop({study});
        historian.takeRequests();
        colleague.window().trigger("followHistorian");
        QCOMPARE(historian.takeRequests().size(), 0);
        reach(150);
        colleague.find<QLineEdit>("password").setText("s3cret");
        colleague.click("confirm");
        QTRY_COMPARE_WITH_TIMEOUT(intervals(colleague), 150, 60'000);
        VERIFY_HOLDS(colleague.read("live"), "Following the PI server PLANT1");
        reach(180);
        colleague.window().liveBar().poll();
        QTRY_COMPARE_WITH_TIMEOUT(intervals(colleague), 180, 60'000);
        colleague.click("stopLive");
        QCOMPARE(pairings(colleague), m_expected);
        QCOMPARE(colleague.study().document().data().paths, std::vector{user.path("unit.shadowstore").toStdString()});
    }

    void aReadThatIsStoppedOrFailsGoesOnLater() {
        if (!SyntheticHistorian::available())
            QSKIP("The synthetic historian needs Debian's Python.");
        SyntheticHistorian historian;
        historian.serve(m_record);
        User user;
        user.drop({user.write("unit.json", stripperFile("json"))});
        const auto read = [&] {
            begin(user, historian.address(ServerKind::Ip21));
            fill(user, "collectFrom", "2025-12-21 15:40"); // The first round, of 15,000 minutes, ends at 01:40.
            user.click("connectHistorian");
            user.click("collect");
        };
        historian.fail("hang", "APC1:Steam.SSMAN", 1, historyStart + oneHour);
        read();
        QVERIFY(historian.set({{"await_hang", true}}).value("hanging").toBool());
        QTRY_VERIFY_WITH_TIMEOUT(user.read("live").contains("Collecting: "), 60'000);
        user.click("stopLive");
        QCOMPARE(intervals(user), 0);

        historian.fail("500", "APC1:Feed.SSMAN");
        read();
        QTRY_COMPARE_WITH_TIMEOUT(intervals(user), 100, 60'000);
        VERIFY_HOLDS(user.read("live"), "only up to 1 Jan 2026 01:39");
        VERIFY_HOLDS(user.read("live"), "APC1:Feed.SSMAN");
        historian.fail("500", "none");
        user.window().trigger("updateHistory");
        QVERIFY(finishes(user));
        QCOMPARE(pairings(user), m_expected);
    }
};

SHADOWPAIR_SUITE(HistorianDialogTest);

} // namespace shadowpair::test

#include "historian_dialog_test.moc"
