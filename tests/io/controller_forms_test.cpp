#include "core/io/controller/file_kind.h"
#include "core/io/text/workbook_writing.h"
#include "tests/io/controller_support.h"
#include "tests/support/checks.h"

namespace shadowpair::test {

class ControllerFormsTest : public QObject {
    Q_OBJECT

private slots:
    void gainsInOtherFormsReadTheSame_data() {
        QTest::addColumn<QString>("text");
        QTest::newRow("brackets") << "CV,Feed,Fuel\nSkin,4.5,0.05\nOutlet,(1.5),-\n";
        QTest::newRow("trailing minus") << "CV;Feed;Fuel\nSkin;4,5;0,05\nOutlet;1,5-;\n";
        QTest::newRow("en dash") << "CV,Feed,Fuel\nSkin,4.5,0.05\nOutlet,–1.5,–\n";
        QTest::newRow("units below") << "CV,Feed,Fuel\n[unit],t/h,kg/h\nSkin,4.5,0.05\nOutlet,-1.5,\n";
        QTest::newRow("units above") << "Units,t/h,kg/h\nCV,Feed,Fuel\nSkin,4.5,0.05\nOutlet,-1.5,\n";
        QTest::newRow("groups above") << ",MV,MV\nCV,Feed,Fuel\nSkin,4.5,0.05\nOutlet,-1.5,\n";
        QTest::newRow("labels") << ",,MV1,MV2\n,CV,Feed,Fuel\nCV1,Skin,4.5,0.05\nCV2,Outlet,-1.5,\n";
        QTest::newRow("names last") << "Feed,Fuel,CV\n4.5,0.05,Skin\n-1.5,,Outlet\n";
        QTest::newRow("both kinds") << "MV/CV,Feed,Fuel\nSkin,4.5,0.05\nOutlet,-1.5,\n";
        QTest::newRow("backslash") << "MV \\ CV,Skin,Outlet\nFeed,4.5,-1.5\nFuel,0.05,\n";
        QTest::newRow("total") << "CV,Feed,Fuel\nSkin,4.5,0.05\nOutlet,-1.5,\nTotal,3,0.05\n";
        QTest::newRow("list") << "CV,MV,Gain\nSkin,Feed,4.5\nSkin,Fuel,0.05\nOutlet,Feed,-1.5\n";
        QTest::newRow("list by input") << "Input,Output,SS gain\nFeed,Skin,4.5\nFeed,Outlet,(1.5)\nFuel,Skin,0.05\n";
    }
    void gainsInOtherFormsReadTheSame() {
        QFETCH(QString, text);
        const ControllerFolder folder;
        QCOMPARE(kindOfFile(folder.write("g.csv", text.toStdString())), FileKind::Gains);
        QVERIFY(parseController(text.toStdString(), "g.csv").controller ==
                parseController("CV,Feed,Fuel\nSkin,4.5,0.05\nOutlet,-1.5,0\n", "g.csv").controller);
    }

    void whatIsAmbiguousIsSaid() {
        QVERIFY(anyWarningHas(parseController("MV/CV,A\nT,1\n", "g.csv"), "taken for CVs"));
        QVERIFY(anyWarningHas(parseController("name,kind,low\nA,MV,-\n", "v.csv"), "blank, not as 0, for A.low"));
        QVERIFY(whyRefused([] { parseController("CV,MV,Gain\nT,A,1\nT,A,2\n", "g.csv"); }).contains("also on line 2"));
    }

    void settingsInTheMarginsAreNotGains() {
        const LoadedController loaded = parseController(
            "CV,Feed,Air,High Limit\nType,MV,FF,\nTypical Move,2,,\nSkin,4.5,1,550\nLP Cost,(2.5),,\n", "g.csv");
        const Controller& controller = loaded.controller;
        QCOMPARE(controller.names(), (std::vector<std::string>{"Feed", "Air", "Skin"}));
        QVERIFY(controller.mvs[0].cost == -2.5 && controller.mvs[0].typicalMove == 2.0 && controller.ffs.size() == 1);
        QCOMPARE(controller.cvs[0].high, 550.0);
        QVERIFY(loaded.warnings.empty());
    }

    void aDeclaredVariableMayBeNamedLikeASetting() {
        const ControllerFolder folder;
        const LoadedController loaded = readController(
            {folder.write("g.csv", "CV,A\nCost,3\n"), folder.write("v.csv", "name,kind\nA,MV\nCost,CV\n")});
        QVERIFY(loaded.warnings.empty() && loaded.controller.gains(0, 0) == 3 && loaded.controller.mvs[0].cost == 0);
    }

    void variablesInOtherFormsReadTheSame() {
        const Controller plain =
            parseController("name,kind,low,cost,rank_low\nA,MV,-3,-2.5,\nT,CV,1,,7\n", "v.csv").controller;
        for (const char* text : {"Tag,Type,Low Limit,LP Cost,Low Rank\n,,t/h,$/t,-\nA,MV,3-,(2.5),\nT,CV,1,,7\n",
                                 "No.,MV/CV,Name,low,cost,rank_low\n1,MV,A,–3,-2.5,-\n2,CV,T,1,,7\n",
                                 "Name,Kind,Limits,Cost,Rank\n,,Low,,Low\nA,MV,-3,-2.5,\nT,CV,1,,7\n",
                                 ",,Limits,,Rank\nName,Kind,Low,Cost,Low\nA,MV,-3,-2.5,\nT,CV,1,,7\n",
                                 "MV/CV,Kind,low,cost,rank_low\nA,MV,-3,-2.5,\nT,CV,1,,7\n"})
            QVERIFY2(parseController(text, "v.csv").controller == plain, text);
    }

    void theOperatorsLimitsAreFoundAmongOthers_data() {
        QTest::addColumn<QString>("text");
        QTest::newRow("validity first")
            << ",,Validity Limits,,Operator Limits,\nTag,Type,Lower,Upper,Lower,Upper\nA,MV,0,99,30,50\n";
        QTest::newRow("names on top") << "Tag,Type,Operating,,Alarm,\n,,Min,Max,Min,Max\nA,MV,30,50,0,99\n";
        QTest::newRow("no group") << ",,Validity,,,\nTag,Type,Lower,Upper,Low,High\nA,MV,0,99,30,50\n";
        QTest::newRow("unknown group") << ",,Design,,Limits,\nTag,Type,Low,High,Low,High\nA,MV,0,99,30,50\n";
        QTest::newRow("three tiers")
            << ",,Limits,,,\n,,Validity,,Operator,\nTag,Type,Lo,Hi,Lo,Hi\n,,t,t,t,t\nA,MV,0,99,30,50\n";
        QTest::newRow("nested") << "Tag,Type,Validity Low,Op Lo Lim,Op Hi Lim,Validity High\nA,MV,0,30,50,99\n";
        QTest::newRow("extremes") << "name,kind,Min,Max,Min Step,Max Move\nA,MV,30,50,1,2\n";
        QTest::newRow("extremes beside limits") << "name,kind,Min,Max,Low,High\nA,MV,0,99,30,50\n";
        QTest::newRow("low low") << "name,kind,LoLo,Lo,Hi,HiHi\nA,MV,0,30,50,99\n";
        QTest::newRow("brackets") << "name,kind,Low (alarm) [t/h],Lower Bound [bar],Upper Bound (t/h)\nA,MV,0,30,50\n";
        QTest::newRow("caption") << "Dynamic matrix control\nlow,high,name,kind\n30,50,A,MV\n";
        QTest::newRow("another type") << ",Rank,,,\nTag,Type,Kind,Low,High\nA,LQ,MV,30,50\n";
    }
    void theOperatorsLimitsAreFoundAmongOthers() {
        QFETCH(QString, text);
        QVERIFY(parseController(text.toStdString(), "v.csv").controller ==
                parseController("name,kind,low,high\nA,MV,30,50\n", "v.csv").controller);
    }

    void aTuningSheetIsReadWithOneNote() {
        const LoadedController loaded = parseController(
            "Name,Type,Measurement,Validity Low,Criterion,Move Suppression,Intended constraint,Rank,SS High Rank,"
            "SS Low Concern,Ramp\nA,MV,40,0,Min Move,5,T-HI,,,,\nT,CV,7,0,,,,30,20,0.5,No\nL,CV,55,0,,,,,,,Yes\n",
            "v.csv");
        const Mv& mv = loaded.controller.mvs[0];
        const Cv& cv = loaded.controller.cvs[0];
        QVERIFY(mv.value == 40 && mv.minMove && mv.ideal == std::vector<std::string>{"T-HI"});
        QVERIFY(cv.prediction == 7 && cv.rankLow == 30 && cv.rankHigh == 20 && cv.eceLow == 0.5);
        QCOMPARE(loaded.controller.cvs[1].prediction, 0.0);
        QVERIFY(anyWarningHas(loaded, "left out: Validity Low and Move Suppression.") &&
                !anyWarningHas(loaded, "not known"));
    }

    void aTitleThatIsNotUnderstoodNeitherReplacesNorDropsALimit() {
        const ControllerFolder folder;
        const Controller plant = parseController("name,kind,low,high\nT,CV,1,2\n", "v.csv").controller;
        for (const char* text : {",Other,\nTag,Lower,Upper\nT,5,6\n", "Validity limits\nTag,Lower,Upper\nT,5,6\n"})
            QVERIFY2(amendController(plant, {folder.write("v.csv", text)}).controller == plant, text);
        QVERIFY(whyRefused([] {
                    parseController("name,kind,Low Limit,Operator Low\nT,CV,1,2\n", "v.csv");
                }).contains("but differ"));
        const std::string path = folder.write("v.csv", "name,kind,low,Clamp Hi\nT,CV,1,2\n");
        QVERIFY(whyRefused([&] { readController({path}); }).contains("rename it to \"high\""));
        const TableColumn choice{path, 3, {"Clamp Hi"}, "2", {ColumnMeaning::Role::Setting, {Field::High}}};
        const LoadedController chosen = readController({path}, {}, {choice});
        QVERIFY(chosen.controller == plant && chosen.columns[3].sample == "2" &&
                chosen.columns[2].meaning.gives(Field::Low));
    }

    void aMissingValueIsNotTakenForZero() {
        QVERIFY(whyRefused([] {
                    parseController("name,kind,value,prediction,low\nA,MV,,,30\nT,CV,,5,\n", "v.csv");
                }).contains("line 2, column 3: A has no value, and 0 is outside its limits"));
        const LoadedController loaded = parseController("name,kind,low\nA,MV,30\nB,MV,-1\nT,CV,2\n", "v.csv");
        QCOMPARE(whyValuesAreNeeded(loaded.controller, loaded.withoutValue).value_or(""),
                 "A has no value and T has no prediction, and 0 is outside their limits.");
    }

    void aNullIsNamed() {
        const LoadedController loaded = parseController(
            R"({"format": "shadowpair-controller", "version": 1, "mvs": [{"name": "A", "value": null, "low": null}],
                "cvs": [], "gains": {}})",
            "c.json");
        QCOMPARE(loaded.warnings.size(), 1);
        QVERIFY(anyWarningHas(loaded, "\"value\" of A is null"));
    }

    void aFormulaWithNoResultIsRefused() {
        for (const std::string name : {"uncalculated_gains", "uncalculated_settings", "placeholder_zero_gains"}) {
            const QString refusal =
                whyRefused([&] { readController({controllerFixture("awkward/" + name + ".xlsx")}); });
            QVERIFY2(refusal.contains("line 2, column") && refusal.contains("formula"), qPrintable(refusal));
        }
    }

    void aMergedSettingServesEachRow() {
        const Controller controller = readController({controllerFixture("awkward/spanned_settings.xlsx")}).controller;
        QVERIFY(controller.cvs[0].rankHigh == 10 && controller.cvs[1].rankHigh == 10);
    }

    void aHiddenSheetOverrulesNothing() {
        const std::string bytes = workbookBytes([](lxw_workbook* workbook) {
            for (const bool hidden : {false, true}) {
                lxw_worksheet* sheet = workbook_add_worksheet(workbook, hidden ? "gains" : "Now");
                writeTextCell(sheet, 0, 0, "CV", nullptr);
                writeTextCell(sheet, 0, 1, "A", nullptr);
                writeTextCell(sheet, 1, 0, "T", nullptr);
                worksheet_write_number(sheet, 1, 1, hidden ? 9 : 1, nullptr);
                if (hidden)
                    worksheet_hide(sheet);
            }
            return LXW_NO_ERROR;
        });
        const LoadedController loaded = parseController(bytes, "c.xlsx");
        QCOMPARE(loaded.controller.gains(0, 0), 1.0);
        QVERIFY(anyWarningHas(loaded, "sheet gains: The sheet is hidden, and is not read"));
    }
};

SHADOWPAIR_SUITE(ControllerFormsTest);

} // namespace shadowpair::test

#include "controller_forms_test.moc"
