#include "core/io/controller/controller_json.h"
#include "core/io/historian/tag_map_file.h"
#include "core/io/text/files.h"
#include "tests/history/planted_plant.h"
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
        user.showPage("pairings");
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
        user.showPage("pairings");
        QCOMPARE(user.readTable("pairingTable"), expected);
        Warnings warnings;
        QVERIFY(parseTagMapJson(readBytes(user.path("tags.json").toStdString()), {}, warnings) ==
                user.study().document().content().import);
        VERIFY_HOLDS(qt(readBytes(user.path("list.csv").toStdString())), "U1:Reflux.PV,Reflux.value,Reflux rate,");

        user.press("Ctrl+W");
        user.drop({model, history});
        user.showPage("pairings");
        QCOMPARE(user.readTable("pairingTable"), expected);
    }

    void aColumnThatIsNotUnderstoodIsAskedAbout() {
        User user;
        user.drop({user.write("g.csv", "CV,Feed\nSkin,4\n"),
                   user.write("v.csv", ",,,Validity,,Clamp,,\nTag,Type,Description,Lower,Upper,Lower,Upper,LP Cost\n"
                                       "Feed,MV,<b>Crude</b>,0,99,30,50,-1\nSkin,CV,Tube skin,0,900,,550,\n")});
        QVERIFY(!user.study().document().isOpen());
        QCOMPARE(user.find<QComboBox>("column Validity Upper").currentText(), "Not read");
        VERIFY_HOLDS(user.find<QComboBox>("column Clamp Lower").currentText(), "Not understood");
        user.choose("column Clamp Lower", "High limit");
        user.choose("column Clamp Upper", "High limit");
        user.click("confirm");
        QVERIFY(!user.study().document().isOpen());
        user.choose("column Clamp Lower", "Low limit");
        user.click("confirm");
        QVERIFY(user.visible("columnDialog") == nullptr);
        QCOMPARE(user.study().document().model().mvs[0].low, 30.0);
        QCOMPARE(user.study().document().model().cvs[0].high, 550.0);

        user.drop({user.write("more.csv", "name,low,Worth\nFeed,35,-7\n")});
        user.click("confirm");
        QVERIFY(user.visible("columnDialog") == nullptr);
        QCOMPARE(user.study().document().model().mvs[0].low, 35.0);
        QCOMPARE(user.study().document().model().mvs[0].cost, -1.0);
    }

    void theColumnsOfATableCanBeChosenAfterwards() {
        User user;
        user.drop({user.write("g.csv", "CV,Feed\nSkin,4\n"),
                   user.write("v.csv", "name,kind,low,high\nFeed,MV,30,50\nSkin,CV,,550\n")});
        user.drop({user.write("range.csv", "name,Min,Max\nFeed,0,99\n")});
        QVERIFY(user.visible("columnDialog") == nullptr);
        const auto feed = [&] { return user.study().document().model().mvs[0]; };
        QCOMPARE(feed().high, 99.0);
        user.window().trigger("reviseColumns");
        user.choose("column Min", "Not read");
        user.choose("column Max", "Engineering high limit");
        user.click("confirm");
        QVERIFY(feed().low == 30 && feed().high == 50 && feed().site.engineeringHigh == 99);
        user.press("Ctrl+Z");
        QCOMPARE(feed().high, 99.0);
    }

    void tagsProposedByContentAreShownBeforeTheyApply() {
        const Controller model = plantedPlant(1, 4, 7);
        const TagSet tags = withMeaninglessSuffixes(plantedRecord(model, 1, 400));
        std::string text = "time";
        for (const Tag& tag : tags.tags)
            text += "," + tag.name;
        for (int row = 0; row < tags.tags.front().samples.size(); ++row) {
            text += "\n" + tags.clock.iso((*tags.tags.front().times)[row]);
            for (const Tag& tag : tags.tags)
                text += "," + exactNumber(tag.samples[row]);
        }
        User user;
        user.drop({user.write("unit.json", controllerJson(model)), user.write("site.csv", text + "\n")});
        VERIFY_HOLDS(user.read("importState"), "44 tags. Check them under Tags");
        QVERIFY(!user.find("finish").isEnabled());
        user.click("next");
        VERIFY_HOLDS(user.read("proposalReason"), "marked ?");
        user.clickCell("fieldTags", 0, 4);
        VERIFY_HOLDS(user.read("proposalReason"), "MV1.K1 is proposed for MV1.low. It is flat");
        const auto tip = [&] { return user.find<TableView>("fieldTags").model()->index(0, 4).data(Qt::ToolTipRole); };
        VERIFY_HOLDS(tip().toString(), "Proposed from its numbers");
        user.press("Delete");
        QVERIFY(tip().toString().isEmpty());
        user.click("finish");
        QCOMPARE(user.study().timeCursor().tally()->analysed, 400);
        QCOMPARE(user.study().document().content().import.map.patterns.size(), 8);
        QCOMPARE(user.study().document().content().import.map.tags.at("MV1.low"), "");
    }

    void theSummaryNamesVariablesWithoutTags() {
        User user;
        user.click("paper");
        user.drop({user.write("few.csv", "time,MV1.HL,CV2.LL\n2026-01-01 00:00,1,-9\n2026-01-01 00:01,1,-9\n")});
        user.clickTab("importSteps", 3);
        VERIFY_HOLDS(user.read("dataQuality"), "3 variables with no tag at all");
        VERIFY_HOLDS(user.read("dataQuality"), "stand in: MV2, CV1 and CV3.");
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
        QCOMPARE(user.study().timeCursor().tally()->analysed, 2);
    }

    void theEncodingOfAControllersTableIsAskedFor() {
        User user;
        const auto writeUtf16 = [&](const QString& name, const QString& text) {
            const QByteArray bytes = QStringEncoder(QStringEncoder::Utf16LE)(text);
            return user.write(name, bytes.toStdString());
        };
        const QString table = writeUtf16("unit.csv", "name,kind,low,high\nDébit,MV,8,16\nTempérature,CV,1,25\n");
        user.drop({table});
        user.press("Esc");
        QVERIFY(user.visible("encodingDialog") == nullptr && !user.study().document().isOpen());

        user.drop({table});
        user.choose("fileEncoding", "utf-8");
        user.click("confirm");
        QVERIFY(!user.study().document().isOpen());
        user.choose("fileEncoding", "utf-16le");
        user.click("confirm");
        QCOMPARE(user.study().document().model().mvs.at(0).name, "Débit");

        user.drop({writeUtf16("limits.csv", "name,kind,low,high\nDébit,MV,8,14\n")});
        user.choose("fileEncoding", "utf-16le");
        user.press("Return");
        QCOMPARE(user.study().document().model().mvs.at(0).high, 14.0);
        QCOMPARE(user.study().document().model().cvs.at(0).name, "Température");
        QCOMPARE(user.window().problem(), "");
    }

    void cancellingKeepsWhatWasOpen() {
        User user;
        user.click("stripper");
        user.drop({user.write("other.csv", "time,A,B\n2026-01-01 00:00,1,2\n2026-01-01 00:01,1,2\n")});
        VERIFY_HOLDS(user.read("importState"), "other.csv: No tag matches");
        user.click("cancelImport");
        QCOMPARE(user.study().timeCursor().tally()->total, 480);
    }
};

SHADOWPAIR_SUITE(ImportTest);

} // namespace shadowpair::test

#include "import_test.moc"
