#include "core/io/controller/controller_json.h"
#include "core/io/controller/file_kind.h"
#include "tests/io/controller_support.h"
#include "tests/support/controllers.h"

namespace shadowpair::test {

class ControllerJsonTest : public QObject {
    Q_OBJECT

    std::string m_text = readBytes(controllerFixture("version_1.json"));

private slots:
    void everyKeyOfVersionOneIsRead() {
        Controller expected{"Every key of version 1",
                            "Synthetic. Later versions must go on reading this file as it is.", "€/h", 30};
        expected.mvs = {{{"Zufuhr.SP", "Feed, \"fresh\"", "m³/h"},
                         40,
                         30,
                         50,
                         -2.5,
                         4,
                         true,
                         false,
                         0.5,
                         {"塔顶 温度-HI", "MV-HI"}},
                        {{"=Vent"}, 0, -infinity, infinity, 1, infinity, false, true}};
        expected.ffs = {{{"Ambient", "Air temperature", "°C"}, 12}};
        expected.cvs = {{{"塔顶 温度", "Top temperature", "°C"}, 80, 70, 81, 20, 10, true, false, 2, 0.5},
                        {{"007"}, 0.1, -infinity, infinity, defaultRank, defaultRank, false, true}};
        expected.gains = Matrix(2, 2);
        std::ranges::copy(std::array{0.4, 1e-7, 0.0, -3.0}, expected.gains.cells().begin());
        expected.ffGains = Matrix(2, 1);
        expected.ffGains(0, 0) = 0.125;
        const LoadedController loaded = readController({controllerFixture("version_1.json")});
        QVERIFY(loaded.controller == expected);
        QVERIFY(loaded.warnings.empty());
        QCOMPARE(controllerJson(expected), parseJson(edited(m_text, "\"version\": 1", "\"version\": 3")).written());
    }

    void anyControllerReadsBackEqual() {
        for (unsigned seed = 0; seed < 50; ++seed) {
            Dice dice(seed);
            Controller controller = randomController(dice);
            controller.notes = "a\\b\n\t\x01 😀";
            QVERIFY(parseController(controllerJson(controller), "c.json").controller == controller);
        }
        QVERIFY(parseController(controllerJson({}), "c.json").controller == Controller());
    }

    void escapesAreDecoded() { QCOMPARE(parseJson("\"\\u00b0\\ud83d\\ude00\\/\"").text(), "°😀/"); }

    void valuesAreWrittenForPeopleAndTerminals() {
        const Json numbers = Json::list(std::array{3.0, 1767225600000.0, 0.1, 1e-7, 1e300, infinity});
        QCOMPARE(Json::object({{"z", numbers}, {"a", "°\xFF\x1B\xC2\x9B"}}).written(),
                 "{\n  \"z\": [\n    3,\n    1767225600000,\n    0.1,\n    1e-07,\n    1e+300,\n    null\n  ],\n"
                 "  \"a\": \"°\uFFFD\\u001b\\u009b\"\n}\n");
    }

    void faultsAreLocated_data() {
        QTest::addColumn<QByteArray>("from");
        QTest::addColumn<QByteArray>("to");
        QTest::addColumn<QString>("message");
        const auto row = [](const char* from, const char* to, const char* message) {
            QTest::newRow(to) << QByteArray(from) << QByteArray(to) << QString(message);
        };
        row("\"low\": 30", "\"low\": 60", "mvs[0].low: The limits of \"Zufuhr.SP\" are crossed");
        row("\"version\": 1", "\"version\": 4", "version: The file has format version 4");
        row(R"("name": "Ambient")", R"("name": "007")", "cvs[1].name: The name \"007\" is repeated");
        row("\"cost\": 1,", "\"value\": 1,", "mvs[1].value: The key \"value\" is repeated");
        row("\"cost\": 1,", "\"cost\": NaN,", "line 10: This is not valid JSON: ");
        row("\"cost\": 1,", "\"cost\": 1e999,", "line 10: This is not valid JSON: ");
        row("\"cost\": 1,", R"("cost": "1",)", "mvs[1].cost: \"cost\" must be a number");
        row("\"=Vent\": -3", "\"Vent\": -3", "gains.007.Vent: The gains name \"Vent\", which is not declared. Did");
        row("\"=Vent\": -3", "\"007\": -3", "gains.007.007: \"007\" is a CV");
        row("\"interval_seconds\": 30", "\"interval_seconds\": 0", "interval_seconds: interval_seconds must");
        row("-controller", "-tags", "format: The format is");
    }
    void faultsAreLocated() {
        QFETCH(QByteArray, from);
        QFETCH(QByteArray, to);
        QFETCH(QString, message);
        const QString refusal = whyRefused([&] { parseControllerJson(edited(m_text, from, to), "c.json"); });
        QCOMPARE(refusal.left(8 + message.size()), "c.json, " + message);
    }

    void aFileCutOffAnywhereSaysSo() {
        for (std::size_t size = 1; size + 1 < m_text.size(); ++size)
            QVERIFY(whyRefused([&] { parseControllerJson(m_text.substr(0, size), "c.json"); }).endsWith("cut off."));
    }

    void deepNestingIsRefused() {
        QVERIFY(whyRefused([] { parseJson(std::string(100'000, '[')); }).contains("nested"));
    }

    void slipsAreWarnedOf() {
        QVERIFY(
            anyWarningHas(parseControllerJson(edited(m_text, "max_step", "maxstep"), "c.json"), "mean \"max_step\""));
        QVERIFY(anyWarningHas(parseControllerJson(edited(m_text, "MV-HI", "MV-HIGH"), "c.json"), "design intent"));
    }

    void anInvalidControllerDoesNotReplaceAFile() {
        const ControllerFolder folder;
        const std::string path = folder.write("größe.json", m_text);
        Controller controller = readController({path}).controller;
        controller.mvs[0].low = 99;
        QVERIFY(whyRefused([&] { writeController(controller, path); }).contains("crossed"));
        QCOMPARE(readBytes(path), m_text);
    }

    void filesAreToldApartByContent() {
        const ControllerFolder folder;
        const auto kindOf = [&](const std::string& bytes) { return kindOfFile(folder.write("file.txt", bytes)); };
        QCOMPARE(kindOf(m_text), FileKind::Controller);
        QCOMPARE(kindOf(jsonDocument(tagMapFormat, 1).written()), FileKind::TagMap);
        QCOMPARE(kindOf(Json::object({{"controller", parseJson(m_text)}, {"format", studyFormat}}).written()),
                 FileKind::Study);
        for (const char* name : {"column.mdl", "column_gains.csv"})
            QCOMPARE(kindOf(readBytes(controllerFixture(name))), FileKind::Gains);
        for (const char* name : {"column.ccf", "column_variables.csv"})
            QCOMPARE(kindOf(readBytes(controllerFixture(name))), FileKind::Settings);
        for (const char* history :
             {"time,A,B\n05-Mar-24 08:00,1,2\n05-Mar-24 08:01,1,2\n", "t,A\n45000.5,1\n45000.6,2\n",
              "Tag,Timestamp,Value\nA,2024-03-05 08:00,1\nB,2024-03-05 08:00,2\n", ""})
            QCOMPARE(kindOf(history), FileKind::History);
    }
};

SHADOWPAIR_SUITE(ControllerJsonTest);

} // namespace shadowpair::test

#include "controller_json_test.moc"
