#include "core/io/text/files.h"
#include "tests/ui/user.h"
#include "ui/plots/trends.h"
#include "ui/study/edits.h"

#include <fmt/format.h>

#include <QtWidgets>

namespace shadowpair::test {

class MonthlyReviewTest : public QObject {
    Q_OBJECT

    /// The feed earns 100 an hour for each unit, up to the 10 on file.
    static QString feedModel(const User& user) {
        return user.write("unit.json", R"({"format": "shadowpair-controller", "version": 1, "interval_seconds": 3600,
            "currency": "$/h", "mvs": [{"name": "A", "value": 1, "low": 0, "high": 10, "cost": -100}],
            "cvs": [{"name": "Y", "prediction": 0, "high": 999}], "gains": {"Y": {"A": 1}}})");
    }

    /// Writes a day whose limit is `cut` from one hour up to another.
    static QString feedDay(const User& user, const std::string& date, Period hours, int cut) {
        std::string rows = "Time,A.value,Y.prediction,A.high\n";
        for (int hour = 0; hour < 24; ++hour)
            rows += fmt::format("{} {:02}:00,1,0,{}\n", date, hour, hours.contains(hour) ? cut : 10);
        return user.write(qt(date + ".csv"), rows);
    }

    static void saveAndClose(User& user, const QString& name) {
        user.willAnswer({user.path(name)});
        user.press("Ctrl+S");
        user.press("Ctrl+W");
    }

private slots:
    void theTutorialLeadsFromTheStandingClampToAReport() {
        User user;
        user.click("crude_unit");
        QCOMPARE(user.read("totalLoss"), "$287,000");
        QCOMPARE(user.read("tighterCost"), "$989,000");
        VERIFY_HOLDS(user.readTable("costliestLimits").section('\n', 1, 1), "Desalter");
        QVERIFY2(user.read("timeOnIntent").chopped(1).toDouble() > 98, qPrintable(user.read("timeOnIntent")));
        VERIFY_HOLDS(user.readTable("incidents"), "small gains");
        QVERIFY(!user.readTable("incidents").contains("not losses"));
        user.clickTab("overviewTabs", 1);
        user.choose("kpiCalendar", "By month");
        VERIFY_HOLDS(user.readTable("kpis"), "\nApril 2026|");
        user.clickCell("kpis", 0, 0);
        user.press("Ctrl+T");
        VERIFY_HOLDS(user.read("constraintsRemark"), "1 Apr 2026 00:00 to 30 Apr 2026 23:55.");
        VERIFY_HOLDS(user.read("constraintStory"), "For 30 days it was tighter than the 285 degF on file");
        VERIFY_HOLDS(user.read("constraintStory"), "from its own cost");
        user.clickCell("constraintList", 0, 0);
        QVERIFY(user.find<Trends>("trends").variables().front() == user.study().timeCursor().selection());

        user.showPage("overview");
        user.click("overviewReport");
        user.tabTo("reportTitle");
        user.keyIn("April & after\tAPC group");
        user.click("timelineSection");
        user.willAnswer({user.path("april.html")});
        user.click("confirm");
        const QString html = QString::fromStdString(readBytes(user.path("april.html").toStdString()));
        QVERIFY(html.contains("April &amp; after") && html.contains("By APC group.") && !html.contains(">Timeline<"));
        VERIFY_HOLDS(html, "The costliest was Desalter inlet temperature high limit");
    }

    void aPriceIsTheModelsOwnAndRevaluesEverything() {
        User user;
        user.drop({feedModel(user), feedDay(user, "2026-06-30", {0, 24}, 8)});
        QCOMPARE(user.read("tighterCost"), "$4,800");
        user.showPage("constraints");
        user.study().document().edit("price", [&](StudyContent& content) {
            applySetting(user.study().results(), content, {{Field::Price, {Kind::Mv, 0}}, -10.0});
        });
        User::settle();
        QVERIFY(user.study().document().content().whatIf().empty());
        VERIFY_HOLDS(user.readTable("constraintList"), "8 against 10, for 24 h|");
        VERIFY_HOLDS(user.read("constraintsHeadline"), "tighter than on file cost $480.");
        user.showPage("overview");
        QCOMPARE(user.read("tighterCost"), "$480");
    }

    void addingJulyKeepsJuneWithItsNotes() {
        User user;
        user.drop({feedModel(user), feedDay(user, "2026-06-30", {20, 24}, 8)});
        user.clickCell("incidents", 0, 2);
        user.click("nameIncident");
        user.tabTo("incidentName");
        user.keyIn("Pump");
        user.choose("incidentClass", "Avoidable");
        user.click("confirm");
        saveAndClose(user, "unit.shadowpair");
        user.drop({user.path("unit.shadowpair")});
        user.willAnswer({feedDay(user, "2026-07-01", {0, 6}, 8)});
        user.window().trigger("addHistory");
        User::settle();
        user.press("Ctrl+S");
        user.press("Ctrl+W");
        user.drop({user.path("unit.shadowpair")});
        VERIFY_HOLDS(user.readTable("incidents"), "$2,000|Pump");
        VERIFY_HOLDS(user.read("incidentRemark"), "By class: $2,000 avoidable.");
        user.clickTab("overviewTabs", 1);
        user.choose("kpiCalendar", "By month");
        VERIFY_HOLDS(user.readTable("kpis"), "July 2026 only 24 h|1200|");
    }

    void aSiteShowsTheWorstFirstAndOpensIt() {
        User user;
        user.drop({feedModel(user), feedDay(user, "2026-06-29", {2, 4}, 9)});
        saveAndClose(user, "a_good.shadowpair");
        user.drop({feedModel(user), feedDay(user, "2026-06-30", {0, 24}, 5)});
        saveAndClose(user, "b_poor.shadowpair");
        user.write("c_torn.shadowpair", "{");
        user.drop({user.path("")});
        const QAbstractItemModel& rows = *user.find<TableView>("site").model();
        QCOMPARE(rows.index(0, 0).data().toString(), "c_torn");
        QCOMPARE(rows.index(1, 2).data().toString(), "$12,000");
        QCOMPARE(rows.index(2, 1).data().toString(), "$200");
        user.clickCell("site", 1, 0);
        QCOMPARE(user.read("tighterCost"), "$12,000");
        user.window().trigger("showSite");
        user.click("leaveSite");
        QVERIFY(user.visible("site") == nullptr && user.visible("incidents") != nullptr);
    }
};

SHADOWPAIR_SUITE(MonthlyReviewTest);

} // namespace shadowpair::test

#include "monthly_review_test.moc"
