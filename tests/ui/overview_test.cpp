#include "core/analysis/incidents.h"
#include "tests/ui/user.h"
#include "ui/plots/trends.h"

#include <fmt/format.h>

#include <QAbstractItemModelTester>
#include <QtWidgets>

namespace shadowpair::test {

class OverviewTest : public QObject {
    Q_OBJECT

    QUrl m_opened;

    /// Three small cuts of limits that pile up, and later a large one.
    static void openOverlappingCuts(User& user) {
        std::string history = "Time,A.value,B.value,C.value,Y.prediction,A.high,B.high,C.high\n";
        for (int row = 0; row < 100; ++row) {
            const auto high = [&](int from) { return row >= from && row < 50 ? "199" : "200"; };
            history += fmt::format("2026-03-{:02} {:02}:00,1,1,1,0,{},{},{}\n", 1 + row / 24, row % 24,
                                   row >= 80 && row < 90 ? "100" : high(10), high(20), high(30));
        }
        user.drop(
            {user.write("unit.json", R"({"format": "shadowpair-controller", "version": 1, "interval_seconds": 3600,
                       "mvs": [{"name": "A", "value": 1, "low": 0, "high": 200, "cost": -1},
                               {"name": "B", "value": 1, "low": 0, "high": 200, "cost": -1},
                               {"name": "C", "value": 1, "low": 0, "high": 200, "cost": -1}],
                       "cvs": [{"name": "Y", "prediction": 0, "high": 999}], "gains": {"Y": {"A": 1}}})"),
             user.write("days.csv", history)});
    }

public slots:
    void noteOpened(const QUrl& url) { m_opened = url; }

private slots:
    void incidentsThatOverlapDontDarkenThePlot() {
        User user;
        openOverlappingCuts(user);
        QCOMPARE(count(user.study().results().incidents()->incidents), 4);
        auto& plot = user.find<TimeView>("lossPlot");
        const QImage picture = plot.grab().toImage();
        const auto behind = [&](int interval) {
            return picture.pixel(
                (QPointF(plot.scale().xOf(interval), plot.scale().box().bottom() - 8) * picture.devicePixelRatio())
                    .toPoint());
        };
        QVERIFY(behind(15) != behind(5));
        QCOMPARE(behind(40), behind(15));
    }

    void smallIncidentsUnfoldOnAClick() {
        std::string history = "Time,A.value,Y.prediction,A.high\n";
        for (int hour = 0; hour < 24; ++hour)
            history += fmt::format("2026-03-01 {:02}:00,1,0,{}\n", hour,
                                   hour == 2 || hour == 6 ? 199 : (hour >= 10 && hour < 20 ? 100 : 200));
        User user;
        user.drop(
            {user.write("unit.json", R"({"format": "shadowpair-controller", "version": 1, "interval_seconds": 3600,
                       "mvs": [{"name": "A", "value": 1, "low": 0, "high": 200, "cost": -1}],
                       "cvs": [{"name": "Y", "prediction": 0, "high": 999}], "gains": {"Y": {"A": 1}}})"),
             user.write("day.csv", history)});
        const QAbstractItemModel& list = *user.find<QAbstractItemView>("incidents").model();
        QCOMPARE(list.rowCount(), 2);
        QVERIFY(list.index(1, 2).data().toString().startsWith("2 smaller incidents"));
        user.clickCell("incidents", 1, 2);
        QCOMPARE(list.rowCount(), 3);
    }

    void theOverviewAndTheTimelineCountIncidentsAlike() {
        std::string history = "Time,A.value,Y.prediction,A.high\n";
        for (int hour = 0; hour < 24; ++hour) // The limit is cut for four hours, and later raised for good.
            history +=
                fmt::format("2026-03-01 {:02}:00,1,0,{}\n", hour, hour >= 4 && hour < 8 ? 8 : (hour < 16 ? 10 : 12));
        User user;
        user.drop(
            {user.write("unit.json", R"({"format": "shadowpair-controller", "version": 1, "interval_seconds": 3600,
                       "mvs": [{"name": "A", "value": 1, "low": 0, "high": 10, "cost": -1}],
                       "cvs": [{"name": "Y", "prediction": 0, "high": 999}], "gains": {"Y": {"A": 1}}})"),
             user.write("day.csv", history)});
        QCOMPARE(count(user.study().results().incidents()->incidents), 2);
        QCOMPARE(user.read("incidentCount"), "1");
        user.showPage("timeline");
        QVERIFY2(user.read("eventCount").startsWith("1 incident, and 1 change that helped;"),
                 qPrintable(user.read("eventCount")));
    }

    void aLongStoryOpensAgainAtItsFirstLine() {
        User user;
        user.click("stripper");
        user.clickCell("incidents", 0, 2);
        user.click("nameIncident");
        user.tabTo("incidentName");
        user.keyIn("Trip\t" + QString("More.\n").repeated(40));
        user.click("confirm");
        user.press("Ctrl+0");
        QVERIFY(user.visible("incidentStory") == nullptr);
        user.showPage("pairings");
        user.showPage("overview");
        user.clickCell("incidents", 0, 2);
        const QScrollBar* bar = user.find<QTextBrowser>("incidentStory").verticalScrollBar();
        QVERIFY(bar->maximum() > 0);
        QCOMPARE(bar->value(), 0);
    }

    void theListFitsWhereNoColumnMayBeNarrow() {
        User user;
        user.click("stripper");
        auto& list = user.find<TableView>("incidents");
        list.horizontalHeader()->setMinimumSectionSize(80);
        list.fitColumns({2});
        QCOMPARE(list.horizontalHeader()->length(), list.viewport()->width());
    }

    void theWayToCostsInMoneyIsShownUntilItIsTaken() {
        User user;
        openOverlappingCuts(user);
        VERIFY_HOLDS(user.read("incidentRemark"), "For costs in money");
        user.showPage("model");
        user.clickTab("modelTabs", 8);
        user.type("currency", "$/h");
        user.showPage("overview");
        QCOMPARE(user.read("totalLoss"), "$1,090");
        QVERIFY(!user.read("incidentRemark").contains("For costs in money"));
    }

    void aReportCanBeOpenedFromItsNotice() {
        User user;
        user.click("stripper");
        user.willAnswer({user.path("März #1.pdf")});
        user.click("overviewReport");
        user.click("confirm");
        QDesktopServices::setUrlHandler("file", this, "noteOpened");
        user.click("openWritten");
        QDesktopServices::unsetUrlHandler("file");
        QCOMPARE(m_opened.toLocalFile(), user.path("März #1.pdf"));
        user.drop({user.path("missing.csv")});
        QVERIFY(user.visible("problem") != nullptr && user.visible("openWritten") == nullptr);
    }

    void aHistoryOpensOnWhatItCost() {
        User user;
        user.click("fractionator");
        QCOMPARE(user.window().shownPage(), "overview");
        QCOMPARE(user.read("totalLoss"), "$45,400");
        VERIFY_HOLDS(user.readTable("incidents"), "1|$30,000|Debutaniser reflux high limit cut from 80 to 52");
        const QAbstractItemModelTester tester(user.find<TableView>("incidents").model());

        user.clickCell("incidents", 0, 2);
        QCOMPARE(user.study().results().history()->periodWords(user.study().timeCursor().period()),
                 "5 Mar 2026 09:30 to 8 Mar 2026 09:29");
        QVERIFY(user.study().timeCursor().period().contains(user.study().timeCursor().interval()));
        QVERIFY(user.study().timeCursor().selection() == user.study().document().model().find("FC103_REFLX"));
        QVERIFY(user.find<Trends>("trends").variables().front() == user.study().timeCursor().selection());
        VERIFY_HOLDS(user.read("incidentStory"), "It cost $30,000");
        user.press("Down");
        VERIFY_HOLDS(user.read("incidentStory"), "vapour pressure was given up for 32 h");
    }

    void aNameAndNoteAreUndoneAndSaved() {
        User user;
        user.click("stripper");
        user.clickCell("incidents", 0, 2);
        user.click("nameIncident");
        user.tabTo("incidentName");
        user.keyIn("<b>Boiler</b> trip\tTube leak & all");
        user.click("confirm");
        VERIFY_HOLDS(user.readTable("incidents"), "<b>Boiler</b> trip");
        user.press("Ctrl+Z");
        QVERIFY(!user.readTable("incidents").contains("Boiler"));
        user.window().trigger("redo");
        user.willAnswer({user.path("named.shadowpair")});
        user.press("Ctrl+S");
        user.press("Ctrl+W");
        user.drop({user.path("named.shadowpair")});
        user.clickCell("incidents", 0, 2);
        VERIFY_HOLDS(user.read("incidentStory"), "<b>Boiler</b> trip\nTube leak & all");
    }

    void anExportedIncidentIsFoundAgain() {
        User user;
        user.click("fractionator");
        user.clickCell("incidents", 2, 2);
        user.willAnswer({user.path("flood.shadowpair"), user.path("clamp.shadowpair")});
        user.press("Ctrl+E");
        user.clickCell("incidents", 0, 2);
        user.press("Ctrl+E");
        user.drop({user.path("clamp.shadowpair")});
        QCOMPARE(user.read("totalLoss"), "$30,000");
        VERIFY_HOLDS(user.readTable("incidents"), "cut from 80 to 52 m³/h for 72 h");
        const Incident& clamp = user.study().results().incidents()->incidents.front();
        QVERIFY(!clamp.ongoing);
        QCOMPARE(clamp.period.first, 36 * 60);
        QCOMPARE(user.study().results().history()->size() - clamp.period.end, 36 * 60);
        user.drop({user.path("flood.shadowpair")});
        // Its lead-in would begin during the clamp, whose end would then read as a saving.
        const QString flood = user.readTable("incidents");
        QVERIFY2(!flood.contains("so far") && !flood.contains("reflux"), qPrintable(flood));
        QCOMPARE(user.read("totalLoss"), "$1,170");
        VERIFY_HOLDS(user.readTable("incidents"), "Splitter pressure drop pushed up");
    }

    void anEditOfTheModelCostsThemAgain() {
        User user;
        user.click("stripper");
        const double before = user.study().results().incidents()->total.value_or(0);
        user.study().document().editModel("Prices", [](Controller& model) {
            for (Mv& mv : model.mvs)
                mv.cost *= 2;
        });
        User::settle();
        QVERIFY(before > 0);
        COMPARE_WITHIN(user.study().results().incidents()->total.value_or(0), 2 * before, 1e-4 * before);
    }

    void theTimelineFoldsRoutineAway() {
        User user;
        user.click("fractionator");
        user.showPage("timeline");
        const QAbstractItemModel& rows = *user.find<TableView>("events").model();
        const QAbstractItemModelTester tester(user.find<TableView>("events").model());
        const int folded = rows.rowCount();
        QVERIFY(folded < count(user.study().results().events()));
        VERIFY_HOLDS(user.readTable("events"),
                     "for 72 h: $30,000|72 h\n5 Mar 2026 09:30|FC103_REFLX high limit lowered");
        const int routine = rows.index(0, 1).data().toString().section(' ', 0, 0).toInt();
        user.clickCell("events", 0, 0);
        QCOMPARE(rows.rowCount(), folded + routine);
        user.press("Return");
        QCOMPARE(rows.rowCount(), folded);
    }
};

SHADOWPAIR_SUITE(OverviewTest);

} // namespace shadowpair::test

#include "overview_test.moc"
