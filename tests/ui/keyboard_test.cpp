#include "core/io/text/files.h"
#include "tests/ui/user.h"
#include "ui/common/theme.h"

#include <QtWidgets>

namespace shadowpair::test {

/// No test here touches the mouse, and all run in the dark theme.
class KeyboardTest : public QObject {
    Q_OBJECT

    static void openStripper(User& user) {
        user.drop({user.write("unit.json", stripperFile("json")), user.write("day.csv", stripperFile("csv"))});
    }
    static void pressTimes(User& user, const QString& keys, int times) {
        for (int i = 0; i < times; ++i)
            user.press(keys);
    }
    static void followLink(User& user, const QString& words) {
        user.tabTo("explanation");
        const auto& text = user.find<QTextBrowser>("explanation");
        for (int presses = 0; presses < 40 && text.textCursor().selectedText() != words; ++presses)
            user.press("Tab");
        QCOMPARE(text.textCursor().selectedText(), words);
        user.press("Return");
    }

private slots:
    void init() {
        QSettings().clear();
        QSettings().setValue("dark", true);
    }

    void explore() {
        User user;
        QVERIFY(theme::isDark());
        user.press("Ctrl+N");
        for (const char* add : {"addMV", "addMV", "addCV", "addCV", "addCV"}) {
            user.tabTo(add);
            user.press("Space");
        }
        pressTimes(user, "Up", 2);
        pressTimes(user, "Right", 2);
        user.keyIn("-0.7\n-27\n-4\n");
        pressTimes(user, "Up", 2);
        pressTimes(user, "Right", 3);
        user.keyIn("0.7\n27\n4\n");
        user.tabTo("mvTable");
        user.press("Ctrl+Home");
        pressTimes(user, "Right", 6);
        user.keyIn("12.5\n0.1\n");
        user.press("Ctrl+8");
        user.tabTo("gainsTable");
        user.keyIn("-0.115\t0.001\t3.09\t0.08\t-0.56\t0.002\n");
        QCOMPARE(labelsOnShow(user.study()), "CV1-HI CV2-LO");

        user.press("Ctrl+3");
        user.tabTo("conePlot");
        for (int presses = 0; presses < 20 && user.study().timeCursor().snapshot().controller.mvs[1].cost >= 0;
             ++presses)
            user.press("Down");
        QCOMPARE(labelsOnShow(user.study()), "CV2-LO CV1-HI");
        VERIFY_HOLDS(user.read("explanation"), "the cost of MV2 changed its sign");
    }

    void tabPassesOverResults() {
        User user;
        user.press("Ctrl+N");
        user.tabTo("addMV");
        user.press("Space");
        user.keyIn("Feed\tt/h\t80\t100\t120\t-10\n");
        const Mv& mv = user.study().document().model().mvs.at(0);
        QVERIFY(mv.name == "Feed" && mv.low == 80 && mv.value == 100 && mv.high == 120 && mv.cost == -10);
    }

    void theLessonsPageIsEnteredAtItsFirstLesson() {
        User user;
        openStripper(user);
        user.press("Ctrl+9");
        for (int presses = 0; presses < 4 && !user.find("lessonsPage").isAncestorOf(QApplication::focusWidget());
             ++presses)
            user.press("F6");
        QCOMPARE(QApplication::focusWidget()->objectName(), "lesson1");
        QCOMPARE(user.window().findChild<QFocusFrame*>()->size(), QApplication::focusWidget()->size());
    }

    void review() {
        User user;
        const auto open = [&](const QString& name, const std::string& bytes) {
            user.willAnswer({user.write(name, bytes)});
            user.press("Ctrl+O");
        };
        open("stripper.mdl", stripperModelFile());
        user.tabTo("mvTable");
        pressTimes(user, "Down", 3);
        user.tabTo("switchKind");
        user.press("Space");
        open("settings.csv", stripperSettings());
        open("export.csv", longStripperExport());
        user.tabTo("dateOrder");
        user.press("Down");
        user.press("Alt+2");
        user.tabTo("pattern CV prediction");
        user.keyIn("U1:{name}.X7");
        user.tabTo("fieldTags");
        user.press("Down");
        pressTimes(user, "Right", 4);
        user.keyIn("HS-4711\n");
        user.press("Alt+3");
        user.tabTo("Quality 192");
        user.press("Down");
        user.tabTo("finish");
        user.press("Space");

        user.press("Ctrl+G");
        user.keyIn("2026-03-12 12:40\n");
        user.press("Ctrl+1");
        user.tabTo("pairingTable");
        user.press("Down");
        user.press("Up");
        followLink(user, "Why did it move?");
        VERIFY_HOLDS(user.read("story"), "the high limit of Steam was lowered from 16 to 12.5");
        user.willAnswer({user.path("report.pdf"), user.path("incident.shadowpair")});
        user.press("Ctrl+R");
        user.press("Ctrl+E");
        QVERIFY(readBytes(user.path("report.pdf").toStdString()).starts_with("%PDF"));
        QVERIFY(QFile::exists(user.path("incident.shadowpair")));
    }

    void aLessonIsAnsweredByArrowsAndLeadsToTheNext() {
        User user;
        user.press("Ctrl+9");
        user.tabTo("lesson3");
        user.press("Return");
        user.tabTo("MV1");
        user.press("Down");
        user.press("Up");
        user.press("Alt+R");
        QTRY_VERIFY(user.visible("verdict") != nullptr);
        VERIFY_HOLDS(user.read("verdict"), "Right");
        pressTimes(user, "Return", 9);
        QVERIFY(user.study().document().content().whatIf().empty());
        QCOMPARE(QApplication::focusWidget()->objectName(), "lesson4");
    }

    void oneKeyGoesFromPaneToPane() {
        User user;
        openStripper(user);
        user.press("Ctrl+1");
        user.tabTo("navigation");
        for (const char* pane : {"pairingTable", "explanation", "historyStrip", "navigation"}) {
            user.press("F6");
            QCOMPARE(QApplication::focusWidget()->objectName(), pane);
        }
        user.press("Shift+F6");
        QCOMPARE(QApplication::focusWidget()->objectName(), "historyStrip");
    }

    void everyStopIsRingedAndShiftTabGoesBack() {
        User user;
        openStripper(user);
        for (const QString& page : MainWindow::pageNames()) {
            user.window().showPage(page);
            User::settle();
            user.tabTo("navigation");
            QList<QWidget*> stops{QApplication::focusWidget()};
            while (stops.back()->objectName() != "explanation" && stops.size() < 40) {
                user.press("Tab");
                stops << QApplication::focusWidget();
                const auto* ring = user.window().findChild<QFocusFrame*>();
                QVERIFY2(ring != nullptr && ring->isVisible() && ring->widget() == stops.back(), qPrintable(page));
            }
            for (stops.pop_back(); !stops.isEmpty(); stops.pop_back()) {
                user.press("Shift+Backtab");
                QVERIFY2(QApplication::focusWidget() == stops.back(),
                         qPrintable(page + ": " + stops.back()->objectName() + " is not " +
                                    QApplication::focusWidget()->objectName()));
            }
        }
    }

    void savingTakesWhatIsHalfTyped() {
        User user;
        user.drop({user.write("unit.json", stripperFile("json"))});
        user.willAnswer({user.path("study.shadowpair")});
        user.press("Ctrl+S");
        user.press("Ctrl+8");
        user.tabTo("gainsTable");
        user.keyIn("0.75");
        user.press("Ctrl+S");
        user.press("Ctrl+W");
        user.drop({user.path("study.shadowpair")});
        QCOMPARE(user.study().document().model().gains(0, 0), 0.75);
    }

    void aRefreshLeavesAHalfTypedTime() {
        User user;
        openStripper(user);
        user.press("Ctrl+G");
        user.keyIn("2026-03-12 07");
        user.study().timeCursor().moveTo(300); // as a live history does
        user.keyIn(":00\n");
        QCOMPARE(user.study().timeCursor().interval(), 60);
        QCOMPARE(user.read("cursorTime"), "12 Mar 2026 07:00");
    }

    void aSegmentOfASweepIsTried() {
        User user;
        user.tabTo("paper");
        user.press("Return");
        user.press("Ctrl+6");
        user.tabTo("segments");
        user.press("Return");
        QVERIFY(user.study().timeCursor().snapshot().controller.mvs[0].cost < -11.5);
        QCOMPARE(labelsOnShow(user.study()), "CV2-HI CV1-LO");
    }
};

SHADOWPAIR_SUITE(KeyboardTest);

} // namespace shadowpair::test

#include "keyboard_test.moc"
