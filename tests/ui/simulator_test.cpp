#include "core/analysis/incidents.h"
#include "tests/ui/user.h"
#include "ui/simulator/console/flowsheet_view.h"
#include "ui/simulator/simulator.h"

#include <QtWidgets>

namespace shadowpair::test {
namespace {

void clickReading(User& user, const std::string& tag) {
    auto& sheet = user.find<console::FlowsheetView>("flowsheet");
    const VariableRef variable = requireVariable(user.study().document().model(), tag);
    QTest::mouseClick(&sheet, Qt::LeftButton, {}, sheet.boxOf(variable).center().toPoint());
    User::settle();
}

const Controller& plantNow(User& user) {
    return user.study().timeCursor().snapshot().controller;
}

Simulator& simulatorOf(User& user) {
    return *user.window().findChild<Simulator*>();
}

void askInstructorFor(User& user, const QString& words) {
    QMenu* menu = user.find<QPushButton>("instructor").menu();
    menu->popup({});
    for (QAction* action : menu->actions())
        if (action->text().contains(words))
            menu->setActiveAction(action);
    QTest::keyClick(menu, Qt::Key_Return);
    User::settle();
}

} // namespace

class SimulatorTest : public QObject {
    Q_OBJECT

private slots:
    void anOperatorClampsALimitUndoesItAndIsDebriefed() {
        User user;
        user.press("Ctrl+M");
        QCOMPARE(user.window().shownPage(), "simulator");
        QCOMPARE(user.read("plantClock"), "0 h 00 min");
        COMPARE_WITHIN(plantNow(user).mvs[0].value, 185, 0.01);

        clickReading(user, "FC103_REFLX");
        user.type("highSetting", "52");
        QVERIFY(user.study().document().content().whatIf().empty());
        // The target moves at once, and the plant follows with its lag.
        QVERIFY(user.study().timeCursor().snapshot().explanation.mvTargets[0] < 178);
        COMPARE_WITHIN(plantNow(user).mvs[0].value, 185, 0.01);
        user.click("runAnHour");
        user.click("runAnHour");
        QVERIFY(plantNow(user).mvs[0].value < 178);
        QCOMPARE(user.read("plantClock"), "2 h 01 min");
        QVERIFY(user.read("earningRate").startsWith("−") && user.read("earningTotal").startsWith("−$"));
        VERIFY_HOLDS(user.read("offIntent"), "MVs");
        user.clickTab("consoleTabs", 1);
        VERIFY_HOLDS(user.readTable("consoleMvs").section('\n', 1, 1), "AI110_LPGC5");

        user.click("backToNormal");
        for (int hour = 0; hour < 3; ++hour)
            user.click("runAnHour");
        COMPARE_WITHIN(plantNow(user).mvs[0].value, 185, 0.01);
        QCOMPARE(user.read("earningRate"), "$0");
        user.clickTab("consoleTabs", 3);
        VERIFY_HOLDS(user.readTable("consoleLog"), "52");

        const double lost = -simulatorOf(user).earnings().total;
        user.click("debrief");
        QCOMPARE(user.window().shownPage(), "overview");
        const Incident& clamp = user.study().results().incidents()->incidents.at(0);
        QCOMPARE(clamp.input, "FC103_REFLX.high");
        COMPARE_WITHIN(clamp.hours, 121.0 / 60, 1e-9);
        // The review solves steady states, and the console compares two lagging plants. They must nearly agree.
        COMPARE_WITHIN(clamp.cost.value_or(0), lost, 0.05 * lost);

        user.willAnswer({user.path("shift.shadowpair")});
        user.press("Ctrl+S");
        const int intervals = user.study().results().history()->size();
        user.drop({user.path("shift.shadowpair")});
        QCOMPARE(user.study().results().history()->size(), intervals);
        QVERIFY(!simulatorOf(user).hasPlant());
    }

    void plantTimeIsPlantTimeAtAnySpeed() {
        User user;
        user.click("rectifier");
        user.showPage("simulator");
        QVERIFY(!user.find("highSetting").isEnabled() && user.visible("flowsheet") == nullptr);
        user.click("startShift");
        user.choose("plantSpeed", "1 h");
        user.click("runPlant");
        QTRY_VERIFY_WITH_TIMEOUT(simulatorOf(user).timeOnShift() >= oneHour, 60'000);
        user.click("runPlant");
        QVERIFY(!simulatorOf(user).isRunning());
        const Time onShift = simulatorOf(user).timeOnShift();
        const History& history = *user.study().results().history();
        QCOMPARE(history.step, oneMinute);
        QCOMPARE(history.times->back() - history.times->front(), onShift + 59 * oneMinute);
        user.click("stepPlant");
        QCOMPARE(simulatorOf(user).timeOnShift(), onShift + oneMinute);
        user.click("startAgain");
        QCOMPARE(user.read("plantClock"), "0 h 00 min");
    }

    void anUpsetIsNotChargedToTheOperator() {
        User user;
        user.press("Ctrl+M");
        askInstructorFor(user, "rationed");
        user.click("runAnHour");
        QVERIFY(!user.study().timeCursor().snapshot().explanation.givenUp.empty());
        QCOMPARE(user.read("earningTotal"), "$0");

        clickReading(user, "FC104_STEAM");
        QCOMPARE(user.read("highSetting"), "9");
        user.click("backToNormal");
        user.click("runAnHour");
        QVERIFY(user.read("earningRate").startsWith("+"));

        const double ambient = plantNow(user).ffs[0].value;
        askInstructorFor(user, "Disturb");
        user.click("confirm");
        VERIFY_HOLDS(user.read("formProblem"), "size");
        user.type("upsetAmount", "30");
        user.click("confirm");
        user.click("runAnHour");
        COMPARE_WITHIN(plantNow(user).ffs[0].value, ambient + 30, 5);
    }

    void aScriptRunsFromTheStartOfTheShift() {
        User user;
        user.press("Ctrl+M");
        user.willAnswer({user.write("drill.json", R"({"format": "shadowpair-script", "version": 3,
            "incidents": [{"at_hours": 1.5, "set": "FC101_FEED.high=170"}]})")});
        askInstructorFor(user, "script");
        user.click("runAnHour");
        QCOMPARE(plantNow(user).mvs[0].high, 185);
        user.type("lowSetting", "175");
        VERIFY_HOLDS(user.window().problem(), "clash with the script");
        user.click("runAnHour");
        QCOMPARE(plantNow(user).mvs[0].high, 170);
    }

    void badSettingsAreRefusedAndThePlantGoesOn() {
        User user;
        user.press("Ctrl+M");
        user.type("highSetting", "lots");
        VERIFY_HOLDS(user.window().problem(), "lots");
        user.type("highSetting", "100");
        VERIFY_HOLDS(user.window().problem(), "not made");
        QCOMPARE(user.read("highSetting"), "185");
        user.click("inService");
        QCOMPARE(user.study().timeCursor().snapshot().explanation.active.mvs[0], MvState::OutOfService);

        user.study().document().editModel("gain", [](Controller& model) { model.gains(0, 0) *= 2; });
        User::settle();
        QVERIFY(user.visible("startShift") != nullptr);
    }

    void aShiftNeverReplacesUnsavedWorkOrWritesOverItsFile() {
        User user;
        user.click("stripper");
        user.willAnswer({user.path("mine.shadowpair")});
        user.press("Ctrl+S");
        user.study().document().editModel("rename", [](Controller& model) { model.name = "Mine"; });
        user.showPage("simulator");
        user.willAnswer({"Cancel"});
        user.click("startShift");
        QCOMPARE(user.study().results().history()->size(), 480);
        user.willAnswer({"Discard"});
        user.click("startShift");
        QVERIFY(simulatorOf(user).hasPlant());
        QVERIFY(!user.window().windowTitle().contains("mine.shadowpair"));
    }

    void eachFlowsheetHasEveryVariableInAPlaceOfItsOwn() {
        User user;
        for (const QString example : {"fractionator", "crude_unit"}) {
            simulatorOf(user).startExample(example);
            User::settle();
            const auto& sheet = user.find<console::FlowsheetView>("flowsheet");
            const std::vector<VariableRef> variables = user.study().document().model().variables();
            for (const VariableRef a : variables) {
                QVERIFY(!sheet.boxOf(a).isEmpty() && QRectF(sheet.rect()).contains(sheet.boxOf(a)));
                for (const VariableRef b : variables)
                    QVERIFY(a == b || !sheet.boxOf(a).adjusted(1, 1, -1, -1).intersects(sheet.boxOf(b)));
            }
        }
        user.tabTo("flowsheet");
        user.press("Down");
        QCOMPARE(user.read("faceplateTitle"), "Desalter inlet temperature");
    }
};

SHADOWPAIR_SUITE(SimulatorTest);

} // namespace shadowpair::test

#include "simulator_test.moc"
