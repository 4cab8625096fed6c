#include "tests/ui/user.h"
#include "ui/frame/window/recent_files.h"
#include "ui/frame/window/study_keeper.h"

#include <QtWidgets>

namespace shadowpair::test {

class StudyTest : public QObject {
    Q_OBJECT

private slots:
    void aStudyComesBackWhole() {
        User user;
        user.drop({user.write("a/unit.json", stripperFile("json")), user.write("a/day.csv", stripperFile("csv"))});
        user.type("cursorTime", "12 Mar 2026 12:45");
        user.press("Ctrl+[");
        user.showPage("variables");
        user.typeInCell("mvTable", 1, 5, "14");
        user.press("Ctrl+B");
        user.type("note", "Capped by the night shift");
        user.click("confirm");
        QVERIFY(user.window().isWindowModified());
        user.willAnswer({user.path("a/review")});
        user.press("Ctrl+S");
        QVERIFY(!user.window().isWindowModified());
        const StudyContent saved = user.study().document().content();
        const QString explanation = user.read("explanation");
        VERIFY_HOLDS(explanation, "Capped by the night shift");
        user.press("Ctrl+W");

        QVERIFY(QDir().rename(user.path("a"), user.path("b")));
        user.drop({user.path("b/review.shadowpair")});
        QVERIFY(user.study().document().content() == saved);
        QCOMPARE(user.window().shownPage(), "variables");
        QVERIFY(user.study().timeCursor().period() == (Period{405, 480}));
        QCOMPARE(user.read("explanation"), explanation);
    }

    void aClearedWhatIfLeavesNothingToSave() {
        User user;
        user.click("stripper");
        user.showPage("variables");
        user.typeInCell("mvTable", 1, 5, "14");
        QVERIFY(user.window().isWindowModified());
        user.press("Ctrl+K");
        QVERIFY(!user.window().isWindowModified());

        user.typeInCell("mvTable", 1, 5, "14");
        user.willAnswer({user.path("capped.shadowpair")});
        user.press("Ctrl+S");
        user.press("Ctrl+K");
        QVERIFY(user.window().isWindowModified());
    }

    void whatIsNewlyOpenedHasNothingToSave() {
        User user;
        user.click("stripper");
        user.window().trigger("closeHistory");
        QVERIFY(user.window().isWindowModified());
        user.window().opener().setGuard([] { return true; });
        user.drop({user.write("unit.json", stripperFile("json")), user.write("day.csv", stripperFile("csv"))});
        QVERIFY(!user.window().isWindowModified());
    }

    void anIncidentKeepsWhereItsCausesStart() {
        User user;
        user.click("stripper");
        user.type("cursorTime", "12 Mar 2026 12:45");
        user.press("Ctrl+[");
        user.showPage("causes");
        user.type("fromTime", "12 Mar 2026 07:00");
        const QString story = user.read("story");
        user.press("Ctrl+B");
        user.click("confirm");
        const QString path = user.path("incident.shadowpair");
        user.willAnswer({path});
        user.press("Ctrl+E");

        user.window().opener().setGuard([] { return true; });
        user.drop({user.write("unit.json", stripperFile("json")), user.write("day.csv", stripperFile("csv"))});
        user.showPage("causes");
        QCOMPARE(user.find<QComboBox>("since").currentText(), "before the last change");
        user.drop({path});
        QCOMPARE(user.read("story"), story);
        QCOMPARE(user.study().document().content().bookmarks.at(0).causesFrom,
                 user.study().results().history()->time(0));
    }

    void aHistoryThatMovedOrChangedIsNoticed() {
        User user;
        user.drop({user.write("unit.json", stripperFile("json")), user.write("day.csv", stripperFile("csv"))});
        const QString study = user.path("review.shadowpair");
        QVERIFY(user.window().keeper().saveTo(study));
        QVERIFY(QFile::rename(user.path("day.csv"), user.path("moved.csv")));
        user.willAnswer({"Find it", user.path("moved.csv")});
        user.drop({study});
        QCOMPARE(user.study().timeCursor().tally()->total, 480);
        QVERIFY(user.window().isWindowModified());
        user.press("Ctrl+S");

        user.write("moved.csv", stripperFile("csv") + "2026-03-12 14:00,101,101,12,12.5,30,21,61,1.9,70\n");
        user.drop({study});
        VERIFY_HOLDS(user.read("problem"), "changed");
        user.write("moved.csv", "nothing of use");
        user.drop({study});
        VERIFY_HOLDS(user.read("problem"), "Opened without its history");
        QCOMPARE(user.study().document().model().mvs.size(), 3);
    }

    void aStudyOpenedWithoutItsHistoryKeepsTheLink() {
        User user;
        user.drop({user.write("unit.json", stripperFile("json")), user.write("day.csv", stripperFile("csv"))});
        const QString study = user.path("review.shadowpair");
        QVERIFY(user.window().keeper().saveTo(study));
        QVERIFY(QFile::rename(user.path("day.csv"), user.path("away.csv")));
        user.willAnswer({"Open without a history"});
        user.drop({study});
        QVERIFY(user.window().keeper().save());
        user.write("day.csv", "nothing of use");
        user.drop({study});
        QVERIFY(user.window().keeper().save());
        user.write("day.csv", stripperFile("csv"));
        user.drop({study});
        QCOMPARE(user.study().timeCursor().tally()->total, 480);
        QCOMPARE(user.window().problem(), "");
    }

    void aStudyAndItsReportVouchOnlyForWhatWasAnalysed() {
        User user;
        user.drop({user.write("unit.json", stripperFile("json")), user.write("day.csv", stripperFile("csv"))});
        user.write("unit.json", "{}");
        user.write("day.csv", stripperFile("csv") + "2026-03-12 14:00,101,101,12,12.5,30,21,61,1.9,70\n");
        user.willAnswer({user.path("review.html")});
        user.press("Ctrl+R");
        const std::string report = readBytes(user.path("review.html").toStdString());
        for (const char* extension : {"json", "csv"})
            QVERIFY(report.find(sha256Of(stripperFile(extension))) != std::string::npos);
        QVERIFY(user.window().keeper().saveTo(user.path("review.shadowpair")));
        user.drop({user.path("review.shadowpair")});
        VERIFY_HOLDS(user.read("problem"), "changed");
    }

    void nothingThatIsPassedOnNamesAFolder() {
        User user;
        user.drop({user.write("unit.json", stripperFile("json")),
                   user.write("day.csv", stripperFile("csv") + "junk,1,1,1,1,1,1,1,1,1\n")});
        user.willAnswer({user.path("review.html"), user.path("incident.shadowpair")});
        user.press("Ctrl+R");
        user.press("Ctrl+E");
        for (const char* name : {"review.html", "incident.shadowpair"}) {
            const auto text = QString::fromStdString(readBytes(user.path(name).toStdString()));
            QVERIFY2(text.contains("day.csv, line") && !text.contains(user.path("")), name);
        }
    }

    void aSaveAsksBeforeItOverwritesAnotherWindows() {
        User user;
        user.click("paper");
        const QString study = user.path("shared.shadowpair");
        QVERIFY(user.window().keeper().saveTo(study));
        QVERIFY(user.window().keeper().save());
        const std::string theirs = readBytes(study.toStdString()) + "\n";
        user.write("shared.shadowpair", theirs);
        user.willAnswer({"Cancel"});
        user.press("Ctrl+S");
        QVERIFY(user.answeredAll() && readBytes(study.toStdString()) == theirs);
        user.willAnswer({"Overwrite"});
        user.press("Ctrl+S");
        QVERIFY(user.answeredAll() && readBytes(study.toStdString()) != theirs);
        QVERIFY(user.window().keeper().save());
    }

    void aStudyAsksForAnEncodingThatCannotBeTold() {
        User user;
        user.drop({user.write("unit.json", stripperFile("json")), user.write("day.csv", stripperFile("csv"))});
        const QString study = user.path("review.shadowpair");
        QVERIFY(user.window().keeper().saveTo(study));
        std::string unmarked;
        for (const char letter : stripperFile("csv"))
            unmarked.append({letter, '\0'});
        user.write("day.csv", unmarked);
        user.drop({study});
        user.choose("encoding", "utf-16le");
        user.clickTab("importSteps", 3);
        user.click("finish");
        QCOMPARE(user.study().timeCursor().tally()->total, 480);
        QCOMPARE(user.study().document().content().import.reading.encoding, "utf-16le");
        QVERIFY(user.window().isWindowModified());
    }

    void aControllerWithoutANameTakesItsFiles() {
        User user;
        user.press("Ctrl+N");
        user.click("addMV");
        user.willAnswer({user.path("Crude unit")});
        user.press("Ctrl+S");
        user.press("Ctrl+N");
        QCOMPARE(user.read("title"), "Untitled controller");
        user.drop({user.path("Crude unit.shadowpair")});
        QCOMPARE(user.read("title"), "Crude unit");
    }

    void aBookmarkPastTheHistoryIsNotAtItsEnd() {
        User user;
        const std::string day = stripperFile("csv");
        user.drop({user.write("unit.json", stripperFile("json")), user.write("day.csv", day)});
        user.press("Ctrl+B");
        user.type("note", "Seen at the end of the shift");
        user.click("confirm");
        VERIFY_HOLDS(user.read("explanation"), "Seen at the end");
        user.drop({user.write("morning.csv", day.substr(0, day.find("2026-03-12 08:00")))});
        QCOMPARE(user.study().document().content().bookmarks.size(), 1);
        QVERIFY(!user.read("explanation").contains("Seen at the end"));
    }

    void filesOpenedInTurnAreOneRecentEntry() {
        QSettings().clear();
        User user;
        const QStringList files{user.write("unit.json", stripperFile("json")),
                                user.write("day.csv", stripperFile("csv"))};
        for (const QString& file : files)
            user.drop({file});
        QCOMPARE(recentFiles(), QList<QStringList>{files});
    }

    void unsavedWorkIsAskedAbout() {
        User user;
        user.click("paper");
        user.showPage("variables");
        user.typeInCell("mvTable", 0, 6, "3");
        user.willAnswer({"Cancel"});
        QVERIFY(!user.window().close());
        user.willAnswer({"Cancel"});
        user.press("Ctrl+N");
        QCOMPARE(user.study().document().model().mvs[0].cost, 3);
        user.willAnswer({"Discard"});
        QVERIFY(user.window().close());
        QVERIFY(user.answeredAll());
    }

    void unsavedWorkIsRecovered() {
        const QDir folder(QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/recovery");
        {
            User user;
            user.click("stripper");
            user.study().document().editModel("name", [](Controller& controller) { controller.name = "Unsaved"; });
            QTRY_COMPARE_WITH_TIMEOUT(folder.entryList({"*.shadowpair"}).size(), 1, 60'000);
            QVERIFY(StudyKeeper::abandonedCopies().isEmpty());
            // A crash leaves just this: the copy, and no one who holds its lock.
            QVERIFY(QFile::copy(folder.filePath(folder.entryList({"*.shadowpair"}).front()),
                                folder.filePath("crashed.shadowpair")));
        }
        User user;
        user.click("recover");
        QCOMPARE(user.study().document().model().name, "Unsaved");
        QCOMPARE(user.study().timeCursor().tally()->total, 480);
        QVERIFY(user.window().isWindowModified());
        QVERIFY(user.visible("recovery") == nullptr);
    }

    void aSmallScreenIsFilledOnlyUntilTheUserChooses() {
        QSettings().remove("geometry");
        {
            MainWindow window;
            QVERIFY(window.screen()->availableSize().width() <= 1366);
            window.showToFit();
            QVERIFY(window.isMaximized());
            window.showNormal();
            QVERIFY(window.close());
        }
        MainWindow window;
        window.showToFit();
        QVERIFY(!window.isMaximized());
    }

    void recentFilesAndTheLayoutAreRemembered() {
        const QTemporaryDir kept;
        QList<int> sizes;
        {
            User user;
            QVERIFY(QFile::copy(user.write("unit.json", stripperFile("json")), kept.filePath("unit.json")));
            user.drop({kept.filePath("unit.json")});
            user.find<QSplitter>("sides").setSizes({700, 500});
            sizes = user.find<QSplitter>("sides").sizes();
            QVERIFY(user.window().close());
        }
        User user;
        user.click("recent");
        QCOMPARE(user.study().document().model().mvs[0].name, "Feed");
        QCOMPARE(user.find<QSplitter>("sides").sizes(), sizes);
    }
};

SHADOWPAIR_SUITE(StudyTest);

} // namespace shadowpair::test

#include "study_test.moc"
