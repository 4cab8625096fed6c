#include "core/io/text/files.h"
#include "core/io/text/workbook.h"
#include "tests/ui/user.h"

#include <fmt/format.h>

#include <QtWidgets>

namespace shadowpair::test {

class CasesPageTest : public QObject {
    Q_OBJECT

    /// Two feeds share a capacity of 15, of which the second takes `gain` for each unit.
    static QString feedsFile(const User& user, const QString& name, double gain) {
        return user.write(name, fmt::format(R"({{"format": "shadowpair-controller", "version": 3, "currency": "$/h",
            "mvs": [{{"name": "A", "value": 0, "low": 0, "high": 10, "cost": -3, "ideal": "MV-HI"}},
                    {{"name": "B", "value": 0, "low": 0, "high": 8, "cost": -1, "ideal": "Y-HI"}}],
            "cvs": [{{"name": "Y", "prediction": 0, "high": 15}}], "gains": {{"Y": {{"A": 1, "B": {}}}}}}})",
                                            gain));
    }

    static QString dayFile(const User& user) {
        std::string rows = "Time,A.value,B.value,Y.prediction\n";
        for (int hour = 0; hour < 24; ++hour)
            rows += fmt::format("2026-03-01 {:02}:00,0,0,0\n", hour);
        return user.write("day.csv", rows);
    }

private slots:
    void casesAreMadeEditedShownAndSaved() {
        User user;
        user.drop({feedsFile(user, "feeds.json", 1)});
        user.press("Ctrl+U");
        user.click("newCase");
        user.choose("caseField", "High limit");
        user.type("caseValue", "9");
        user.click("confirm");
        VERIFY_HOLDS(user.readTable("casesTable"), "A.high|10|9");
        VERIFY_HOLDS(user.readTable("casesTable"), "loses 2 $/h");
        user.click("renameCase");
        user.type("caseName", "Less <b>A</b>");
        user.click("confirm");
        user.click("duplicateCase");
        user.typeInCell("casesTable", 0, 3, "11,5");
        VERIFY_HOLDS(user.readTable("casesTable"), "loses 2 $/h|saves 3 $/h");

        QApplication::clipboard()->setText("Case\tB cost\nDear B\t-5\n");
        user.click("pasteCases");
        VERIFY_HOLDS(user.readTable("casesTable"), "Design intent follows from the costs|yes|yes|yes|no");
        user.clickCell("casesTable", 1, 4);
        user.click("showCase");
        QCOMPARE(labelsOnShow(user.study()), "Y-HI MV-HI");
        VERIFY_HOLDS(user.read("whatIf"), "Case \"Dear B\"");
        user.showPage("model");
        user.clickTab("modelTabs", 5);
        VERIFY_HOLDS(user.read("intentReasons"), "That comes from the cost of B.");
        user.click("clearWhatIf");
        VERIFY_HOLDS(user.read("intentVerdict"), "The design intent follows");

        user.willAnswer({user.path("cases.shadowpair")});
        user.press("Ctrl+S");
        user.press("Ctrl+W");
        user.drop({user.path("cases.shadowpair")});
        user.showPage("cases");
        user.clickCell("casesTable", 0, 2);
        QCOMPARE(user.read("chosenCase"), "Less <b>A</b>:");
        user.click("removeCase");
        QCOMPARE(user.study().document().content().cases.size(), 2U);
        user.press("Ctrl+Z");
        QCOMPARE(user.study().document().content().cases.size(), 3U);
    }

    void aRevisionIsTriedAsACaseAndThenAddedToTheStudy() {
        User user;
        user.drop({feedsFile(user, "feeds.json", 1), dayFile(user)});
        const QString later = feedsFile(user, "june.json", 0.5);
        user.showPage("cases");
        user.willAnswer({later});
        user.click("caseFromFile");
        VERIFY_HOLDS(user.readTable("casesTable"), "Y:B.gain|1|0.5");
        VERIFY_HOLDS(user.readTable("casesTable"), "saves $72");
        user.willAnswer({user.path("report.xlsx")});
        user.window().trigger("exportReport");
        User::settle();
        Workbook workbook("report.xlsx", readBytes(user.path("report.xlsx").toStdString()));
        const std::vector<std::string> sheets = workbook.sheetNames();
        VERIFY_HOLDS(
            qt(workbook.sheetText(static_cast<int>(std::ranges::find(sheets, "Case targets") - sheets.begin()))),
            "B\t5\t8");

        user.showPage("model");
        user.clickTab("modelTabs", 6);
        user.willAnswer({later});
        user.click("addRevision");
        user.type("revisionFrom", "2026-03-01 12:00");
        user.click("confirm");
        VERIFY_HOLDS(user.readTable("revisionList"), "1 Mar 2026 12:00|june.json|1 gain differs.");
        VERIFY_HOLDS(user.readTable("modelDifferences"), "Y:B.gain|1|0.5|× 0.5");
        QCOMPARE(labelsOnShow(user.study()), "MV-HI MV-HI");
        user.showPage("cases");
        VERIFY_HOLDS(user.readTable("casesTable"), "saves $36");
        user.showPage("model");
        user.click("removeRevision");
        QCOMPARE(labelsOnShow(user.study()), "MV-HI Y-HI");
    }
};

SHADOWPAIR_SUITE(CasesPageTest);

} // namespace shadowpair::test

#include "cases_test.moc"
