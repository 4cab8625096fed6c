#include "core/io/text/files.h"
#include "tests/ui/user.h"
#include "ui/common/theme.h"
#include "ui/plots/cone_plot.h"

#include <QtWidgets>

namespace shadowpair::test {

class WalksTest : public QObject {
    Q_OBJECT

private slots:
    void init() { QSettings().clear(); }

    void explore() {
        User user;
        user.click("newCard");
        for (const char* add : {"addMV", "addMV", "addCV", "addCV", "addCV"})
            user.click(add);
        user.typeInCell("mvTable", 0, 6, "12.5");
        user.typeInCell("mvTable", 1, 6, "0.1");
        const QStringList limits{"0.7", "27", "4"};
        for (int cv = 0; cv < limits.size(); ++cv) {
            user.typeInCell("cvTable", cv, 2, "-" + limits[cv]);
            user.typeInCell("cvTable", cv, 5, limits[cv]);
        }
        user.showPage("model");
        const QStringList gains{"-0.115", "0.001", "3.09", "0.08", "-0.56", "0.002"};
        for (int i = 0; i < gains.size(); ++i)
            user.typeInCell("gainsTable", i / 2, i % 2, gains[i]);
        QCOMPARE(labelsOnShow(user.study()), "CV1-HI CV2-LO");

        user.showPage("geometry");
        auto& cones = user.find<ConePlot>("conePlot");
        user.drag(cones, cones.pixelOf({12.5, 0.1}), cones.pixelOf({12.5, -0.05}));
        VERIFY_HOLDS(user.read("regionSummary"), "MV1 holds CV2 at its low limit");
        VERIFY_HOLDS(user.readTable("vertices"), "V2, optimal");
        VERIFY_HOLDS(user.read("explanation"), "MV1: CV1-HI → CV2-LO");
        VERIFY_HOLDS(user.read("explanation"), "the cost of MV2 changed its sign");
        QVERIFY(!user.read("explanation").contains(" target: "));
    }

    void review() {
        User user;
        user.drop({user.write("stripper.mdl", stripperModelFile())});
        VERIFY_HOLDS(user.read("variablesAdvice"), "No MV has a cost yet");
        user.clickCell("mvTable", 3, 0);
        user.click("switchKind");
        QCOMPARE(user.study().document().model().ffs.size(), 1);
        user.drop({user.write("settings.csv", stripperSettings())});
        user.drop({user.write("export.csv", longStripperExport())});
        user.choose("dateOrder", "Day first");
        user.click("next");
        user.choose("pattern CV prediction", "U1:{name}.X7");
        user.typeInCell("fieldTags", 1, 5, "HS-4711");
        user.click("next");
        user.choose("Quality 192", "Good");
        user.click("finish");

        user.showPage("pairings");
        user.clickCell("giveUps", 0, 0);
        VERIFY_HOLDS(user.read("explanation"), "Steam high limit lowered from 16 to 12.5");
        user.type("cursorTime", "2026-03-12 12:30");
        user.press("Ctrl+[");
        user.type("cursorTime", "2026-03-12 12:40");
        user.clickCell("pairingTable", 0, 0);
        user.clickLink("Why did it move?");
        VERIFY_HOLDS(user.read("story"), "the high limit of Steam was lowered from 16 to 12.5");
        user.press("Ctrl+B");
        user.type("note", "The steam cap cut the feed.");
        user.click("confirm");
        user.willAnswer({user.path("report.html"), user.path("incident.shadowpair")});
        user.press("Ctrl+R");
        user.press("Ctrl+E");
        VERIFY_HOLDS(qt(readBytes(user.path("report.html").toStdString())), "The steam cap cut the feed.");
        QVERIFY(!qt(readBytes(user.path("report.html").toStdString())).contains("Only gains"));
        user.showPage("pairings");
        const QString table = user.readTable("pairingTable");

        QVERIFY(QFile::remove(user.path("export.csv")));
        user.willAnswer({"Discard"});
        user.drop({user.path("incident.shadowpair")});
        user.showPage("pairings");
        QCOMPARE(user.readTable("pairingTable"), table);
    }

    /// With the keyboard alone, dark, and enlarged for a projector.
    void teach() {
        User user;
        user.window().trigger("dark");
        user.press("F11");
        user.window().resize(1366, 768); // a projector, in place of the tests' small screen
        user.press("Ctrl+9");
        for (const QLabel* label : user.window().findChildren<QLabel*>())
            QVERIFY2(label->font().pointSizeF() >= QApplication::font().pointSizeF(), qPrintable(label->text()));
        for (const auto& [lesson, answer, steps] :
             {std::tuple("lesson2", "It rises", 2), std::tuple("lesson3", "MV1", 5)}) {
            user.tabTo(lesson);
            user.press("Return");
            user.tabTo(answer);
            user.press("Space");
            for (int step = 0; step < steps; ++step) {
                user.press("Alt+R");
                QTRY_VERIFY(user.visible("verdict") != nullptr);
                if (step == 0)
                    QCOMPARE(user.read("verdict").startsWith("Right"), QString(answer) == "MV1");
                QCOMPARE(user.window().size(), QSize(1366, 768));
                user.press("Return");
            }
            QCOMPARE(user.window().shownPage(), "lessons");
        }
        theme::apply(false, false);
    }
};

SHADOWPAIR_SUITE(WalksTest);

} // namespace shadowpair::test

#include "walks_test.moc"
