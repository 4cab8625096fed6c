#include "core/io/controller/controller_file.h"
#include "tests/ui/user.h"
#include "ui/plots/cone_plot.h"
#include "ui/study/edits.h"

#include <fmt/format.h>

#include <QtWidgets>

namespace shadowpair::test {
namespace {

/// Opens a controller that is large but easy: each MV pays to rise, until its own CV reaches 1.
void openLargeController(User& user, int mvs = 130) {
    Controller plant;
    for (int index = 0; index < mvs; ++index) {
        Mv& mv = plant.mvs[plant.add(Kind::Mv, fmt::format("MV{}", index + 1)).index];
        mv.low = -5;
        mv.high = 5;
        mv.cost = -1;
    }
    for (int index = 0; index < 200; ++index) {
        plant.add(Kind::Cv, fmt::format("CV{}", index + 1));
        plant.cvs[index].high = index < mvs ? 1 : 9;
        plant.gains(index, index % mvs) = 1;
    }
    writeController(plant, user.path("large.json").toStdString());
    user.drop({user.path("large.json")});
    user.press("Esc"); // This makes the window active, as its shortcuts need.
}

/// Presses a key without letting the event loop turn, so that work which has been started can't have ended.
void pressAtOnce(User& user, Qt::Key key, Qt::KeyboardModifiers modifiers = {}) {
    QWidget* target = QApplication::focusWidget() != nullptr ? QApplication::focusWidget() : &user.window();
    QTest::keyClick(target, key, modifiers);
}

double firstTarget(User& user) {
    return user.study().timeCursor().snapshot().explanation.mvTargets.at(0);
}

} // namespace

class LargeControllerTest : public QObject {
    Q_OBJECT

private slots:
    void aWhatIfIsSolvedBehindTheLastAnswer() {
        User user;
        openLargeController(user);
        QVERIFY(user.study().document().isLarge());
        QCOMPARE(firstTarget(user), 1);
        suppose(user.study(), {{{Field::High, {Kind::Cv, 0}}, 2.0}});
        QCOMPARE(user.read("status"), "solving…");
        QCOMPARE(firstTarget(user), 1);
        User::settle();
        QCOMPARE(user.read("status"), "what-if: optimal");
        QCOMPARE(firstTarget(user), 2);
        pressAtOnce(user, Qt::Key_K, Qt::ControlModifier);
        QCOMPARE(firstTarget(user), 1);
    }

    void escapeStopsASolveEvenInATableAndLeavesNoOldAnswer() {
        User user;
        openLargeController(user);
        user.showPage("variables");
        user.clickCell("mvTable", 0, 1);
        suppose(user.study(), {{{Field::High, {Kind::Cv, 0}}, 2.0}});
        pressAtOnce(user, Qt::Key_Escape);
        QVERIFY(Job::anyRunning() == nullptr && !user.study().timeCursor().snapshot().answered());
        user.showPage("matrices");
        VERIFY_HOLDS(user.read("advice"), "stopped");
        user.click("remedy");
        QCOMPARE(firstTarget(user), 2);
    }

    void noPageIsShownTheAnswersOfOtherVariables() {
        User user;
        openLargeController(user, 140);
        user.study().timeCursor().select(VariableRef{Kind::Mv, 139});
        user.showPage("geometry");
        user.study().document().editModel("removal", [](Controller& model) { model.remove({Kind::Mv, 139}); });
        QCOMPARE(user.study().timeCursor().snapshot().controller.mvs.size(), 139);
        VERIFY_HOLDS(user.read("advice"), "Solving");
        User::settle();
        QCOMPARE(user.find<QComboBox>("firstMv").count(), 139);
        QVERIFY(!user.find<ConePlot>("conePlot").map().cells.empty());
    }

    void escapeStopsTheCostMapAndFitStartsItAgain() {
        User user;
        user.click("stripper");
        user.press("Esc");
        user.window().showPage("geometry");
        pressAtOnce(user, Qt::Key_Escape);
        User::settle();
        VERIFY_HOLDS(user.read("regionCautions"), "cost map was stopped");
        QVERIFY(user.find<ConePlot>("conePlot").map().cells.empty());
        user.click("fitRegion");
        QVERIFY(!user.find<ConePlot>("conePlot").map().cells.empty());
    }

    void thePairingTableComesBeforeTheOverviewsCosts() {
        User user;
        std::optional<bool> onlyTheTableWasReady;
        const auto watch = connect(&user.window().opener(), &Opener::opened, this, [&] {
            onlyTheTableWasReady =
                user.study().timeCursor().tally() != nullptr && user.study().results().incidents() == nullptr;
        });
        user.click("stripper");
        disconnect(watch);
        QVERIFY(onlyTheTableWasReady == true);
        QVERIFY(user.study().results().incidents() != nullptr);
        VERIFY_HOLDS(user.readTable("costliestLimits"), "tighter than");
    }
};

SHADOWPAIR_SUITE(LargeControllerTest);

} // namespace shadowpair::test

#include "large_controller_test.moc"
