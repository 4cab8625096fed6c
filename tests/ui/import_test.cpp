#include "core/io/historian/tag_map_file.h"
#include "core/io/text/files.h"
#include "tests/ui/user.h"

#include <QtWidgets>

namespace shadowpair::test {

class ImportTest : public QObject {
    Q_OBJECT

private slots:
    void init() { QSettings().clear(); }

    void aLongFileWithPlantTagsReachesTheTable() {
        User user;
        const QString model = user.write("unit.json", stripperFile("json"));
        user.drop({model, user.write("native.csv", stripperFile("csv"))});
        QVERIFY(user.visible("importSteps") == nullptr);
        const QString expected = user.readTable("pairingTable");
        user.press("Ctrl+W");

        const QString history = user.write("export.csv", longStripperExport());
        user.drop({model, history});
        VERIFY_HOLDS(user.read("importState"), "date");
        VERIFY_HOLDS(user.readTable("rawRows"), "Tag|Time|Value|Quality");
        QVERIFY(!user.find("finish").isEnabled());
        user.choose("dateOrder", "Day first");
        user.click("next");
        QCOMPARE(user.find<QComboBox>("pattern MV value").currentText(), "U1:{name}.PV");
        VERIFY_HOLDS(user.read("importState"), "only in part");
        user.choose("pattern CV prediction", "U1:{name}.X7");
        VERIFY_HOLDS(user.read("importState"), "Replay is possible.\nRecorded lacks");
        user.typeInCell("fieldTags", 1, 5, "HS-4711");
        user.click("next");
        user.choose("Quality 192", "Good");
        user.click("next");
        VERIFY_HOLDS(user.read("dataQuality"), "480 intervals of 1 min");
        VERIFY_HOLDS(user.readTable("tagQuality"), "HS-4711|480|0|");
        user.willAnswer({user.path("tags.json"), user.path("list.csv")});
        user.click("saveTagMap");
        user.click("tagList");
        user.click("finish");
        QCOMPARE(user.readTable("pairingTable"), expected);
        Warnings warnings;
        QVERIFY(parseTagMapJson(readBytes(user.path("tags.json").toStdString()), {}, warnings) ==
                user.study().content().import);
        VERIFY_HOLDS(qt(readBytes(user.path("list.csv").toStdString())), "U1:Reflux.PV,Reflux.value,Reflux rate,");

        user.press("Ctrl+W");
        user.drop({model, history});
        QCOMPARE(user.readTable("pairingTable"), expected);
    }

    void numericStatusCodesAreAskedAbout() {
        User user;
        user.click("paper");
        user.drop({user.write("codes.csv", "time,MV1.status,MV2.status,CV1.status,CV2.status,CV3.status\n2026-01-01 "
                                           "00:00,0,0,1,2,0\n2026-01-01 00:01,0,0,1,2,0\n")});
        VERIFY_HOLDS(user.read("importState"), "Some codes have no meaning yet");
        user.clickTab("importSteps", 2);
        for (const auto& [code, meaning] :
             {std::pair("MV status 0", "FREE"), {"CV status 0", "FREE"}, {"CV status 1", "HI"}, {"CV status 2", "LO"}})
            user.choose(code, meaning);
        user.click("finish");
        QCOMPARE(labelsOnShow(user.study()), "CV1-HI CV2-LO");
        QCOMPARE(user.study().tally()->analysed, 2);
    }

    void cancellingKeepsWhatWasOpen() {
        User user;
        user.click("stripper");
        user.drop({user.write("other.csv", "time,A,B\n2026-01-01 00:00,1,2\n2026-01-01 00:01,1,2\n")});
        VERIFY_HOLDS(user.read("importState"), "other.csv: No tag matches");
        user.click("cancelImport");
        QCOMPARE(user.study().tally()->total, 480);
    }
};

SHADOWPAIR_SUITE(ImportTest);

} // namespace shadowpair::test

#include "import_test.moc"
