#include "core/io/controller/controller_file.h"
#include "core/io/study/study_file.h"
#include "core/io/text/files.h"
#include "core/pairing/scaling.h"
#include "tests/cli/invocation.h"
#include "tests/support/sites.h"

#include <QTemporaryDir>

namespace shadowpair::test {

class PlantSizeCommandsTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() { writeController(m_plant, pathOf("plant.json")); }

    void regionFollowsOnRequest() {
        const Invocation region({"region", pathOf("plant.json"), "--others", "follow", "--json"});
        QCOMPARE(region["others"].toString(), "follow");
        const Explanation now = explain(m_plant);
        const int first = m_plant.find(region["mvs"][0].toString().toStdString()).value_or(VariableRef()).index;
        QCOMPARE(region["labels"][0].toString().toStdString(), labelText(now.pairing.labels[first], m_plant));
        QCOMPARE(region["vertices"][0]["moves"].toArray().size(), 30);
        QCOMPARE(region["cells"][0]["moves"].toArray().size(), 30);
        QVERIFY(region["cells"][0]["costs"].toArray().size() > 2);
        QVERIFY(region["cost_window"][1][0].toDouble() < region["cost_window"][1][1].toDouble());
        QCOMPARE(Invocation({"region", pathOf("plant.json"), "--json"})["others"].toString(), "hold");
        QCOMPARE(Invocation({"region", pathOf("plant.json"), "--others", "wander"}).exitCode, 2);
    }

    void theScalingIsAFlagAndIsKeptInAStudy() {
        const Invocation usual({"explain", pathOf("plant.json"), "--json"});
        const Invocation byPrice({"explain", pathOf("plant.json"), "--normalise", "price", "--json"});
        QVERIFY(eachOf(usual["mvs"], "label") != eachOf(byPrice["mvs"], "label"));
        QVERIFY(!usual["scaling_shifts"].toArray().isEmpty());
        QCOMPARE(usual["scaling_shifts"], byPrice["scaling_shifts"]);

        StudyFile study;
        study.content.controller = m_plant;
        study.content.controller.normalisation = Normalisation::Price;
        writeStudy(study, pathOf("scaled.shadowpair"));
        QCOMPARE(QJsonDocument::fromJson(readBytes(pathOf("scaled.shadowpair")).c_str())["version"].toInt(), 3);
        QCOMPARE(Invocation({"explain", pathOf("scaled.shadowpair"), "--json"})["pairs"], byPrice["pairs"]);
        QCOMPARE(Invocation({"explain", pathOf("scaled.shadowpair"), "--normalise", "least", "--json"})["pairs"],
                 usual["pairs"]);
    }

    void repairWritesAnotherFile() {
        const std::string original = readBytes(pathOf("plant.json"));
        const Invocation repair(
            {"repair", pathOf("plant.json"), "--rga", "5", "-o", pathOf("repaired.json"), "--json"});
        QVERIFY(repair["blocks_before"].toInt() > 0);
        QCOMPARE(repair["blocks_after"].toInt(-1), 0);
        QVERIFY(repair["largest_change"].toDouble() <= 1.0 / 9);
        const Invocation again({"repair", pathOf("repaired.json"), "--rga", "5", "-o", pathOf("again.xlsx")});
        QVERIFY2(again.out.contains("No gain changes"), qPrintable(again.out));
        QCOMPARE(Invocation({"repair", pathOf("plant.json"), "-o", pathOf("plant.json")}).exitCode, 2);
        QCOMPARE(Invocation({"repair", pathOf("plant.json"), "--rga", "1", "-o", pathOf("no.json")}).exitCode, 2);
        QCOMPARE(readBytes(pathOf("plant.json")), original);
    }

private:
    std::string pathOf(const QString& name) const { return m_folder.filePath(name).toStdString(); }

    Controller m_plant = sitePlant(2, 30, 63);
    QTemporaryDir m_folder;
};

SHADOWPAIR_SUITE(PlantSizeCommandsTest);

} // namespace shadowpair::test

#include "plant_size_commands_test.moc"
