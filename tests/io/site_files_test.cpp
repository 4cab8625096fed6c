#include "core/controller/field_titles.h"
#include "core/history/reconciliation.h"
#include "core/io/controller/controller_json.h"
#include "core/io/controller/file_kind.h"
#include "core/io/historian/tag_list.h"
#include "core/io/historian/tag_map_file.h"
#include "core/io/study/examples.h"
#include "core/io/study/study_file.h"
#include "tests/io/controller_support.h"
#include "tests/support/histories.h"

#include <QRegularExpression>

namespace shadowpair::test {

class SiteFilesTest : public QObject {
    Q_OBJECT

    ControllerFolder m_folder;
    Progress m_progress;
    Warnings m_warnings;
    std::string m_text = readBytes(controllerFixture("version_2.json"));

    static int versionOf(const std::string& json) { return parseJson(json).at("version").wholeNumber(); }
    std::string saved(const StudyFile& study) {
        writeStudy(study, m_folder.path("s.shadowpair"));
        return m_folder.path("s.shadowpair");
    }

private slots:
    void everyKeyOfVersionTwoIsReadAndWrittenBack() {
        const LoadedController loaded = parseController(m_text, "c.json");
        const Controller& controller = loaded.controller;
        QCOMPARE(loaded.warnings, Warnings());
        QVERIFY(controller.mvs[2].site == (SiteSettings{-infinity, infinity, 6, 0.5, 700, 0.25}));
        QCOMPARE(controller.mvs[1].site.transform.linear(30), 40.0);
        QCOMPARE(controller.mvs[3].blocked, Blocked::Up);
        QVERIFY(controller.cvs[1].cost == 0.5 && controller.cvs[1].maxStep == 8);
        QVERIFY(!controller.serves({Kind::Mv, 4}) && controller.serves({Kind::Cv, 0}));
        QVERIFY(controller.schedule.at(0) ==
                (SettingChange{{Field::Blocked, {Kind::Mv, 0}},
                               std::string("BOTH"),
                               {historyStart + 2 * oneHour, historyStart + 179 * oneMinute}}));
        QCOMPARE(controllerJson(controller), parseJson(edited(m_text, "\"version\": 2", "\"version\": 3")).written());
        QVERIFY(parseController(edited(m_text, "\"version\": 2", "\"version\": 1"), "c.json").controller == controller);
    }

    void versionOneIsSavedAsTheNewest() {
        const std::string json = controllerJson(readController({controllerFixture("version_1.json")}).controller);
        QCOMPARE(versionOf(json), 3);
        QVERIFY(json.find("\"cost\"", json.find("\"cvs\"")) == std::string::npos);
        const std::string tags = readBytes(sourcePath("tests/fixtures/historian/tags_version_1.json"));
        QCOMPARE(versionOf(tagMapJson(parseTagMapJson(tags, {}, m_warnings))), 2);
        const StudyFile study = readStudy(sourcePath("tests/fixtures/studies/version_1.shadowpair"), m_warnings);
        QCOMPARE(versionOf(readBytes(saved(study))), 3);
    }

    void faultsAreRefusedWithTheirPath() {
        const auto why = [&](const char* from, const char* to) {
            return whyRefused([&] { parseController(edited(m_text, from, to), "c.json"); });
        };
        for (const auto& [refusal, start] : {
                 std::pair{why("[20, 30]", "[20, 60]"), "mvs.1..transform.*rise or fall"},
                 {why("[20, 30]", "[20]"), "mvs.1..transform.*is a pair"},
                 {why("\"UP\"", "\"SIDEWAYS\""), "mvs.3..blocked: .*NONE, UP"},
                 {why("    \"Back\"\n", "    \"Bak\"\n"), "switched_off: .*Did you mean \"Back\""},
                 {why("Feed.blocked", "Feed.bloked"), "spells.0..*Did you mean \"Feed.blocked\""},
                 {why("Feed.blocked", "Feed.value"), "spells.0..*no setting"},
                 {why("BOTH", "7"), "spells.0..*not a value"},
                 {why("T02:59", "T01:59"), "spells.0..*ends before"},
                 {why("\"to\"", "\"until\""), "spells.0..*\"until\" has no meaning"},
                 {why("2026-01-01T06:00:00", "02/03/2026 06:00"), "spells.1..from: .*Expected a time"},
             })
            QVERIFY2(refusal.contains(QRegularExpression(QString("^c.json, ") + start)), qPrintable(refusal));
    }

    void aScheduledSettingOfARemovedVariableDoesNotSpoilTheFile() {
        Controller controller = parseController(m_text, "c.json").controller;
        controller.remove({Kind::Mv, 0});
        QCOMPARE(count(parseController(controllerJson(controller), "c.json").controller.schedule), 1);
    }

    void tablesTakeTheTitlesThatEngineersType() {
        const LoadedController loaded =
            readController({controllerFixture("site_variables.csv"), controllerFixture("column_gains.csv")});
        const Controller& controller = loaded.controller;
        QCOMPARE(loaded.warnings, Warnings());
        QVERIFY(controller.mvs[0] ==
                (Mv{{"Steam"},
                    10,
                    8,
                    12.5,
                    -4,
                    1.5,
                    true,
                    false,
                    {},
                    {},
                    Blocked::Up,
                    {.engineeringLow = 8.5, .engineeringHigh = 12, .subcontrollers = {"Bottom"}}}));
        QVERIFY(controller.mvs[1].site.externalTarget == 2100.5 && controller.mvs[1].site.targetRank == 700);
        QVERIFY(controller.cvs[0].cost == -0.5 && controller.cvs[0].maxStep == 0.02);
        QCOMPARE(controller.cvs[2].site.transform.linear(50), 80.5);
        for (const auto& [title, field] : {std::pair{"LP Cost ($/t)", Field::Cost},
                                           {"Low (eng)", Field::EngineeringLow},
                                           {"EngHi", Field::EngineeringHigh},
                                           {"Upper Rank", Field::RankHigh}})
            QVERIFY2(findFieldByTitle(title) == TitledField{field}, title);
        for (const char* title : {"Target", "Max Move", "ET +/-", "Low %", "Limit", ""})
            QVERIFY2(!findFieldByTitle(title), title);
        QVERIFY(findColumn(Kind::Cv, "Eng Low") == Field::EngineeringLow &&
                findColumn(Kind::Mv, "ET") == Field::ExternalTarget);
        QVERIFY(!findColumn(Kind::Cv, "Windup") && !findColumn(Kind::Mv, "Low Limit"));
        QCOMPARE(kindOfFile(m_folder.write("g.csv", "Name,ET,Steam\nPurity,1,2\n")), FileKind::Gains);
    }

    void aCvsCostAndStepAreReadWhateverTheOtherColumns() {
        const auto read = [](const std::string& titles, const std::string& cells) {
            return parseController("name,kind,cost,max_step" + titles + "\nT,CV,7,3" + cells + "\n", "v.csv");
        };
        QVERIFY(read("", "").controller.cvs[0].cost == 7 && read("", "").controller.cvs[0].maxStep == 3);
        QVERIFY(whyRefused([&] { read(",LP Cost", ",5"); }).contains("but differ"));
        QCOMPARE(read(",CV Cost", ",5").controller.cvs[0].cost, 5.0);
        QCOMPARE(read(",Eng Low", ",").controller.cvs[0].cost, 7.0);
    }

    void aTagMapOfVersionTwoKeepsEveryKey() {
        const Import import =
            parseTagMapJson(readBytes(sourcePath("tests/fixtures/historian/tags_version_2.json")), {}, m_warnings);
        QVERIFY(import.map.tolerances.at("FC1.TGT") == 0.0005 && import.map.precisions.at("FC1.TGT") == 0.02);
        QCOMPARE(versionOf(tagMapJson(import)), 2);
        QVERIFY(parseTagMapJson(tagMapJson(import), {}, m_warnings) == import);
        QCOMPARE(m_warnings, Warnings());
        std::map<std::string, std::string> asked;
        for (const TextRow& row : tagsToAskFor(parseController(m_text, "c.json").controller, import.map))
            asked[row[1]] = row[0];
        QVERIFY(asked.at("Front.on") == "SUB1.ON" && asked.at("Feed.engineering_high") == "Feed.UMVENG");
        QVERIFY(asked.contains("Steam.external_target") && asked.contains("Drum.cost") &&
                asked.contains("Feed.blocked"));
        QVERIFY(!asked.contains("Impurity.cost") && !asked.contains("Draw.external_target"));
    }

    void aStudyOfVersionTwoKeepsEveryKey() {
        const StudyFile study = readStudy(sourcePath("tests/fixtures/studies/version_2.shadowpair"), m_warnings);
        QVERIFY(study.content.source == Source::Reconciled);
        QVERIFY(study.content.whatIf() ==
                (Case{{{{Field::Blocked, {Kind::Mv, 0}}, std::string("UP")}, {Signal::switchOf("Heater"), false}},
                      {{{Field::GainMultiplier, {Kind::Cv, 0}, 0}, 1.5, {historyStart + oneMinute}}}}));
        QVERIFY(readStudy(saved(study), m_warnings).content == study.content);
        QCOMPARE(m_warnings, Warnings());
    }

    void anIncidentKeepsWhatTheWholeHistoryTold() {
        const LoadedExample example = loadExample("mismatch", m_progress);
        StudyFile study{{example.controller}};
        History history = bindHistory(*example.tags, example.controller, {}, m_progress);
        const auto incident = [&](const Reconciliation* found) {
            return readStudy(saved(incidentOf(study, *example.tags, history, {100, 130}, found)), m_warnings).content;
        };
        QVERIFY(!incident(nullptr).source && incident(nullptr).import.map.tolerances.empty());
        const Signal target{Field::Target, {Kind::Mv, 0}};
        std::ranges::find(history.channels, target, &Channel::signal)->tolerance = 1e-9;
        const Reconciliation found{{{target, {0, 0.25, 0.5}}}};
        const StudyContent content = incident(&found);
        QVERIFY(content.source == Source::Reconciled);
        QVERIFY(content.import.map.tolerances == (std::map<std::string, double>{{"FC101_FEED.target", 1e-9}}));
        QCOMPARE(content.import.map.precisions.at("FC101_FEED.target"), 0.75);
    }
};

SHADOWPAIR_SUITE(SiteFilesTest);

} // namespace shadowpair::test

#include "site_files_test.moc"
