#include "core/io/controller/file_kind.h"
#include "tests/io/controller_support.h"

namespace shadowpair::test {

class DmcplusFilesTest : public QObject {
    Q_OBJECT

    std::string m_mdl = readBytes(controllerFixture("column.mdl"));
    std::string m_ccf = readBytes(controllerFixture("column.ccf"));

private slots:
    void anMdlGivesGainsUnitsAndRamps() {
        const LoadedController loaded = parseController(edited(m_mdl, "t/h", "\xB0/h"), "m.mdl");
        QVERIFY(loaded.lacksSettings);
        QVERIFY(loaded.controller.gains == readController({controllerFixture("column_gains.csv")}).controller.gains);
        QCOMPARE(loaded.controller.mvs[0].unit, "°/h");
        QCOMPARE(loaded.controller.mvs[1].unit, "std m3/h");
        QCOMPARE(loaded.controller.mvs[2].unit, "");
        QVERIFY(loaded.controller.cvs[1].ramp && !loaded.controller.cvs[2].ramp);
    }

    void aDamagedMdlIsRefused() {
        const auto refusal = [](const std::string& text) {
            return whyRefused([&] { parseController(text, "m.mdl"); });
        };
        QVERIFY(refusal(edited(m_mdl, "9896.0", "9897.0")).startsWith("m.mdl, line 8: This model has style 9897"));
        QVERIFY(refusal(m_mdl.substr(0, m_mdl.size() - 20)).endsWith("cut off."));
        QVERIFY(refusal(edited(m_mdl, "\nLEVEL", "\nOTHER")).startsWith("m.mdl, line 35: Expected the line of"));
    }

    void aCcfFindsItsModel() {
        const LoadedController loaded = readController({controllerFixture("column.ccf")});
        const Controller& controller = loaded.controller;
        QVERIFY(controller.mvs[0] == (Mv{{"Steam", "Reboiler steam", "t/h"}, 0, 8, 12.5, -4, 1.5}));
        Mv reflux{{"Reflux", "", "std m3/h"}, 0, 1500, 3000, 0.25, infinity, true, true, 50};
        reflux.site.transform = Transform(Transform::Shape::Ln);
        QVERIFY(controller.mvs[1] == reflux);
        QCOMPARE(controller.cvs[2].maxStep, 2.0);
        QCOMPARE(controller.ffs[0].name, "Feed");
        QVERIFY(controller.cvs[0].rankLow == 20 && controller.cvs[0].eceLow == 0.1);
        QVERIFY(controller.cvs[1].ramp && controller.cvs[1].low == -infinity && controller.cvs[1].high == infinity);
        QCOMPARE(controller.gains(2, 0), 4.0);
        QVERIFY(loaded.connections.tags ==
                (std::map<std::string, std::string>{{"Steam.low", "FC1:LO"}, {"Steam.high", "FC1.HI"}}));
        for (const char* words : {"linear: Purity", "NAME.external_target: Flooding", "ordinary ones: Flooding",
                                  "[CALC]", "held at 0: Level"})
            QVERIFY2(anyWarningHas(loaded, words), words);
    }

    void aCcfGivesASitesSettings() {
        const std::string ccf = "CCF_Version 1\n[IND:A]\n.LMVENG~~~READ~~~R4~~~1.~~~\"IO\":\"\":\"A.ELO\":DBVL:\n"
                                ".UMVENG~~~LOCAL~~~R4~~~9.\n.ETCSWC~~~LOCAL~~~I4~~~1\n.ETCRL~~~LOCAL~~~I4~~~40\n"
                                ".ETCRU~~~LOCAL~~~I4~~~30\n.ETCECEU~~~LOCAL~~~R4~~~2.\n.ETCRNG~~~LOCAL~~~R4~~~0.5\n"
                                ".XFORM~~~XFORM~~~CH(80)~~~PWLN 2 0. 0. 1,500. 80.\n[DEP:B]\n.UDPENG~~~LOCAL~~~R4~~~7\n"
                                ".CVINSB~~~CONSTANT~~~CH(80)~~~TOP&BTM\n.XFORM~~~XFORM~~~CH(80)~~~LOG10\n"
                                ".CVSTEP~~~LOCAL~~~R4~~~0.\n[DEP:C]\n.XFORM~~~XFORM~~~CH(80)~~~PARABOLIC 1 2\n"
                                ".LDPENG~~~LOCAL~~~R4~~~0\n.UDPENG~~~LOCAL~~~R4~~~0\n";
        const LoadedController loaded = parseController(ccf, "c.ccf");
        const Controller& controller = loaded.controller;
        QVERIFY(controller.mvs[0].site == (SiteSettings{.engineeringLow = 1,
                                                        .engineeringHigh = 9,
                                                        .targetRange = 0.5,
                                                        .targetRank = 30,
                                                        .targetEce = 2,
                                                        .transform = Transform::parse("0 0; 1500 80")}));
        QVERIFY(controller.cvs[0].site == (SiteSettings{.engineeringHigh = 7,
                                                        .subcontrollers = {"TOP", "BTM"},
                                                        .transform = Transform::parse("log10")}));
        QVERIFY(controller.cvs[0].maxStep == infinity && controller.cvs[1].site == SiteSettings());
        QCOMPARE(loaded.connections.tags.at("A.engineering_low"), "A.ELO");
        for (const char* words : {"value first: A", "target_rank serves both: A", "PWLN are not modelled: C."})
            QVERIFY2(anyWarningHas(loaded, words), words);
        QVERIFY(whyRefused([&] {
                    parseController(edited(ccf, "PWLN 2", "PWLN 3"), "c.ccf");
                }).startsWith("c.ccf, line 10: Expected PWLN"));
    }

    void aMultiplierIsNeverAppliedTwice() {
        const ControllerFolder folder;
        const Controller controller = readController({controllerFixture("column.ccf")}).controller;
        QVERIFY(amendController(controller, {controllerFixture("column.ccf")}).controller == controller);
        QVERIFY(amendController(controller, {folder.write("c.ccf", m_ccf)}).controller == controller);
        QVERIFY(whyRefused([&] { readController({folder.path("c.ccf")}); }).contains("not in the same folder"));
    }

    void theBadValueIsNeitherAMultiplierNorAFlag() {
        const ControllerFolder folder;
        const std::string bad = "~~~LOCAL~~~R4~~~-9999.\n";
        const std::string ccf = "CCF_Version 1\n[IND:Steam]\n.GMULT1" + bad + ".LPCRIT" + bad +
                                "[IND:Reflux]\n[IND:Feed]\n[DEP:Purity]\n.ISRAMP" + bad +
                                ".LDEPTG~~~LOCAL~~~R4~~~98\n[DEP:Level]\n[DEP:Flooding]\n";
        const LoadedController loaded = readController({folder.write("c.ccf", ccf), controllerFixture("column.mdl")});
        QCOMPARE(loaded.controller.gains(0, 0), -0.25);
        QVERIFY(!loaded.controller.mvs[0].minMove && !loaded.controller.cvs[0].ramp);
        QCOMPARE(loaded.controller.cvs[0].low, 98.0);
        QVERIFY(anyWarningHas(loaded, "multiplier is -9999 and counts as not given: Steam"));
    }

    void aDamagedCcfIsRefused() {
        const auto refusal = [&](const char* from, const char* to) {
            return whyRefused([&] { parseController(edited(m_ccf, from, to), "c.ccf"); });
        };
        QVERIFY(refusal("Version 1", "Version 2").startsWith("c.ccf, line 1:"));
        QVERIFY(refusal("~-4.", "~low").startsWith("c.ccf, line 10: Expected a number"));
        QVERIFY(refusal("GMULT3", "GMULT0").startsWith("c.ccf, line 14: The multiplier is for CV 0"));
    }

    void leftoversAndUnmodelledEntriesAreNamed() {
        const std::string one = "~~~LOCAL~~~I4~~~1\n";
        const LoadedController loaded =
            parseController("CCF_Version 1\n[IND:A]\n.GMULT004~~~LOCAL~~~R4~~~2.\n.ETMSWC" + one + ".ETMRNG" + one +
                                "[IND:Idle]\n.ETMSWC~~~LOCAL~~~I4~~~0\n.ETMRNG" + one +
                                "[DEP:B]\n.CVINSB~~~LOCAL~~~CH(8)~~~TOP\n.ETCSWC" + one + ".ETCLPQL" + one +
                                ".ETCRL~~~LOCAL~~~I4~~~1000\n[DEP:C]\n.CVINSB~~~LOCAL~~~CH(8)~~~Top\n",
                            "c.ccf");
        QCOMPARE(loaded.controller.subcontrollers(), std::vector<std::string>{"TOP"});
        for (const char* words : {"is skipped: A.", "(ETMRNG, ETMSWC): A.", "as linear: B.", "ordinary ones: B."})
            QVERIFY2(anyWarningHas(loaded, words), words);
        QVERIFY(!anyWarningHas(loaded, "(ETMRNG)"));
    }

    void realHistoriesAreNotTakenForControllers() {
        if (qEnvironmentVariableIsEmpty("SHADOWPAIR_EXTERNAL_FILES"))
            QSKIP("SHADOWPAIR_EXTERNAL_FILES is not set.");
        const auto files =
            QDir(qEnvironmentVariable("SHADOWPAIR_EXTERNAL_FILES") + "/historian").entryInfoList(QDir::Files);
        QVERIFY(!files.empty());
        for (const QFileInfo& file : files)
            QVERIFY2(kindOfFile(file.filePath().toStdString()) == FileKind::History, qPrintable(file.fileName()));
    }

    void realModelsGiveTheirPublishedGains() {
        const std::string folder = qEnvironmentVariable("SHADOWPAIR_EXTERNAL_FILES").toStdString() + "/models/";
        if (qEnvironmentVariableIsEmpty("SHADOWPAIR_EXTERNAL_FILES"))
            QSKIP("SHADOWPAIR_EXTERNAL_FILES is not set.");
        for (const auto& [model, table] :
             {std::pair{"HP.mdl", "mdl_HP_gains.csv"}, {"2x2_model.mdl", "mdl_2x2_model_gains.csv"}})
            QVERIFY(readController({folder + model}).controller.gains ==
                    readController({folder + table}).controller.gains);
    }
};

SHADOWPAIR_SUITE(DmcplusFilesTest);

} // namespace shadowpair::test

#include "controller_dmcplus_test.moc"
