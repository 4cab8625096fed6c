#include "tests/ui/user.h"
#include "ui/plots/time_view.h"
#include "ui/plots/trends.h"
#include "ui/plots/waterfall.h"

#include <QtWidgets>

namespace shadowpair::test {

class HistoryViewTest : public QObject {
    Q_OBJECT

private slots:
    void theFirstClickShowsAllThreeDots() {
        User user;
        user.click("stripper");
        user.showPage("pairings");
        const QString table = user.readTable("pairingTable");
        for (const char* dot : {"Overhead C5-HI 100% (now, on design intent)", "MV-HI 16.7% (now, off design intent)",
                                "Infeasible|Bottoms RVP-HI 14.4% (given up now)"})
            VERIFY_HOLDS(table, dot);
        user.choose("mvFilter", "Off design intent");
        QVERIFY(!user.readTable("pairingTable").contains("Reflux"));
    }

    void aCellLeadsToWhenItHappened() {
        User user;
        user.click("stripper");
        user.showPage("pairings");
        user.clickCell("pairingTable", 0, 3);
        VERIFY_HOLDS(user.read("explanation"), "holds Pressure drop over the trays (Column dP) at its high limit");
        VERIFY_HOLDS(user.read("episodeWords"), "episode 1 of");
        user.click("ideal");
        QCOMPARE(user.study().document().model().mvs[0].ideal.back(), "Column dP-HI");
        const int start = user.study().timeCursor().interval();
        user.press("Left");
        QCOMPARE(user.study().timeCursor().interval(), start - 1);
        VERIFY_HOLDS(user.read("explanation"), "is at its own high limit of 105");
        user.press("Ctrl+Right");
        QCOMPARE(user.study().timeCursor().interval(), start);
        user.showPage("timeline");
        QVERIFY(user.find<Trends>("trends").variables() == (std::vector<VariableRef>{{Kind::Mv, 0}, {Kind::Cv, 0}}));
    }

    void periodsAreTalliedAndCompared() {
        User user;
        user.click("stripper");
        auto& strip = user.find<TimeView>("historyStrip");
        const auto at = [&](int interval) {
            return QPointF((strip.scale().xOf(interval) + strip.scale().xOf(interval + 1)) / 2, 10);
        };
        user.drag(strip, at(20), at(79), Qt::ShiftModifier);
        COMPARE_WITHIN(user.study().timeCursor().period().length(), 60, 1);
        user.showPage("pairings");
        VERIFY_HOLDS(user.readTable("pairingTable"), "Steam|Bottoms RVP-HI 100%|MV-HI 0% (now, off design intent)");
        user.click("comparePeriods");
        user.drag(strip, at(420), at(470), Qt::ShiftModifier);
        VERIFY_HOLDS(
            user.readTable("pairingTable"),
            "Steam|Bottoms RVP-HI 100%|MV-HI 0% (now, off design intent)|MV-HI 100% (now, off design intent)|100%");
        QVERIFY(!user.read("comparison").contains("cost"));
        const QHeaderView& header = *user.find<TableView>("pairingTable").horizontalHeader();
        QCOMPARE(header.model()->headerData(header.logicalIndex(1), Qt::Horizontal), "Shift");
        user.choose("periodPresets", "Whole history");
        QCOMPARE(user.study().timeCursor().tally()->total, 480);
        user.click("comparePeriods");
        QCOMPARE(header.model()->headerData(header.logicalIndex(1), Qt::Horizontal), "S1");
    }

    void anEventLeadsToItsCause() {
        User user;
        user.click("stripper");
        user.showPage("timeline");
        user.choose("eventFilter", "Edits");
        VERIFY_HOLDS(user.readTable("events"), "12:40|Steam high limit lowered from 16 to 12.5|80 min");
        user.clickCell("events", 1, 1);
        user.press("Return");
        QCOMPARE(user.window().shownPage(), "causes");
        VERIFY_HOLDS(user.find<Waterfall>("waterfall").steps().front().words, "Steam high limit");
        user.click("undoCause");
        VERIFY_HOLDS(user.read("whatIf"), "no edit of Steam.high");
        QVERIFY(user.study().results().whatIfRun()->episodes.relaxed.empty());
    }

    void aRedDotLeadsToTheRunWithoutItsCause() {
        User user;
        user.click("fractionator");
        user.showPage("pairings");
        user.clickCell("giveUps", 0, 0);
        VERIFY_HOLDS(user.read("explanation"), "FC104_STEAM high limit lowered from 18 to 9");
        user.clickLink("Replay without that edit");
        VERIFY_HOLDS(user.read("comparison"), "→ 0%");
        QCOMPARE(user.read("status"), "what-if: optimal");
        user.click("clearWhatIf");
        VERIFY_HOLDS(user.read("status"), "given up");
    }

    void aStoryNamesTheMvThatLetGo() {
        User user;
        user.click("fractionator");
        user.showPage("pairings");
        user.clickCell("pairingTable", 0, 2);
        user.clickLink("Why did it move?");
        VERIFY_HOLDS(user.read("story"), "FC103_REFLX reached its high limit, so at first");
        QCOMPARE(user.read("story").count("PC105_PRESS took over control of"), 1);
        VERIFY_HOLDS(user.read("explanation"), "FC103_REFLX high limit lowered from 80 to 52");
    }

    void theSelectionsOwnEditIsNotCrowdedOut() {
        User user;
        user.click("fractionator");
        user.showPage("pairings");
        user.clickCell("pairingTable", 2, 0);
        VERIFY_HOLDS(user.read("explanation"), "FC104_STEAM high limit lowered");
        VERIFY_HOLDS(user.read("explanation"), "FC204_DRAW cost lowered");
        VERIFY_HOLDS(user.read("explanation"), "FC103_REFLX high limit raised from 52 to 80");
    }

    void sharesSayWhenTheCursorIsOutsideTheirPeriod() {
        User user;
        user.click("stripper");
        user.study().timeCursor().pinPeriod(Period{0, 60});
        user.study().timeCursor().setPeriod({60, 120});
        user.showPage("pairings");
        user.clickCell("pairingTable", 0, 0);
        QVERIFY(user.study().timeCursor().interval() >= 120);
        VERIFY_HOLDS(user.read("explanation"), "Shares of time are of period B");
        user.type("cursorTime", "12 Mar 2026 07:30");
        QVERIFY(!user.read("explanation").contains("Shares of time"));
    }

    void anEditOverAHistoryIsAWhatIf() {
        User user;
        user.click("stripper");
        const Controller model = user.study().document().model();
        user.showPage("variables");
        user.typeInCell("mvTable", 1, 5, "16");
        QVERIFY(user.study().document().model() == model);
        VERIFY_HOLDS(user.read("explanation"), "Given up: Bottoms RVP-HI → nothing");
        QVERIFY(user.visible("keepWhatIf") == nullptr);
        user.typeInCell("mvTable", 1, 6, "20");
        user.click("keepWhatIf");
        QCOMPARE(user.study().document().model().mvs[1].cost, 20);
        user.press("Ctrl+K");
        QCOMPARE(user.study().timeCursor().snapshot().controller.mvs[1].high, 12.5);
    }

    void aSettingPutBackLeavesTheWhatIf() {
        User user;
        user.click("stripper");
        user.showPage("variables");
        const QString cost = qt(exactNumber(user.study().document().model().mvs[0].cost));
        user.typeInCell("mvTable", 0, 6, "3");
        QCOMPARE(user.study().document().content().whatIf().changes.size(), 1);
        user.typeInCell("mvTable", 0, 6, cost);
        QVERIFY(user.study().document().content().whatIf().empty());
    }

    void aDeadTagsVariableCanBeTakenOut() {
        User user;
        const QString history = qt(stripperFile("csv")).replace(QRegularExpression(R"(,[0-9.]+\n)"), ",I/O Timeout\n");
        user.drop({user.write("unit.json", stripperFile("json")), user.write("dead.csv", history.toStdString())});
        VERIFY_HOLDS(user.read("tableCautions"), "100% of the intervals could not be analysed");
        user.clickTab("pairingTabs", 2);
        VERIFY_HOLDS(user.readTable("obstacles"), "Condenser valve.prediction|I/O Timeout|480");
        user.clickCell("obstacles", 0, 0);
        user.click("treatAsOutOfService");
        QCOMPARE(user.study().timeCursor().tally()->analysed, 480);
    }

    void replayAndRecordAreCompared() {
        User user;
        user.click("fractionator");
        user.showPage("pairings");
        user.clickTab("pairingTabs", 2);
        VERIFY_HOLDS(user.read("agreement"), "agree in 100% of 43,200 intervals");
        // With a rank other than the one that ran, the replay gives up another limit than the plant did.
        user.study().document().editModel("rank", [](Controller& controller) { controller.cvs[1].rankHigh = 1; });
        User::settle();
        user.click("nextDisagreement");
        const std::string recorded = labelsOnShow(user.study());
        user.choose("source", "Replay");
        QVERIFY(labelsOnShow(user.study()) != recorded);
    }

    void badFilesLeaveTheStudyAsItWas() {
        User user;
        user.click("stripper");
        user.showPage("pairings");
        const QString before = user.readTable("pairingTable");
        user.drop({user.write("cut.json", stripperFile("json").substr(0, 700))});
        VERIFY_HOLDS(user.window().problem(), "cut.json, line");
        user.drop({user.write("words.csv", "no\ntimes\nhere\n")});
        VERIFY_HOLDS(user.window().problem(), "words.csv");
        user.window().opener().openExample("fractionator");
        user.press("Esc");
        QCOMPARE(user.readTable("pairingTable"), before);
    }
};

SHADOWPAIR_SUITE(HistoryViewTest);

} // namespace shadowpair::test

#include "history_test.moc"
