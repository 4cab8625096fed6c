#include "tests/cli/invocation.h"

#include <QTemporaryDir>

namespace shadowpair::test {

class ModelCommandsTest : public QObject {
    Q_OBJECT

private slots:
    void explainGivesThePapersFigures() {
        const Invocation run({"explain", paperModel(), "--json"});
        QCOMPARE(run.exitCode, 0);
        QCOMPARE(run["status"].toString(), "optimal");
        QCOMPARE(eachOf(run["mvs"], "label"), "CV1-HI CV2-LO");
        COMPARE_WITHIN(run["mvs"][0]["move"].toDouble(), -6.7535, 1e-4);
        COMPARE_WITHIN(run["cvs"][0]["shadow_price"].toDouble(), -56.22, 0.01);
        COMPARE_WITHIN(run["total_penalty"].toDouble(), -1.92, 0.01);
        QCOMPARE(run["matrices"]["P"][0][0].toDouble(), -1.0);
        QVERIFY(run["pairs"][0]["held_by"].isNull());
        QCOMPARE(run["warnings"], QJsonValue(QJsonArray()));
    }

    void tablesAreAlignedInAnyScript() {
        const Invocation run({"explain", sourcePath("tests/fixtures/controllers/version_1.json"), "--matrices"});
        QVERIFY2(run.out.contains("\nZufuhr.SP  塔顶 温度-HI   2.5"), qPrintable(run.out));
        QVERIFY(run.out.contains("\n=Vent      OOS              0"));
        QVERIFY(run.out.contains("P: the pairing penalties"));
    }

    void theExamplesHaveTheirKnownLabels() {
        for (const auto& [name, labels] : {std::pair{"sulphur_unit", "P-HI Temp-LO"},
                                           {"rectifier", "RVP-LO PCT-HI"},
                                           {"shell_fractionator", "MV-HI y2-HI y1-LO"}}) {
            const Invocation run(
                {"explain", sourcePath("resources/examples/" + std::string(name) + ".json"), "--json"});
            QCOMPARE(eachOf(run["mvs"], "label"), labels);
            QCOMPARE(run.err, "");
        }
    }

    void unboundedIsAnAnswer() {
        const Invocation run({"explain", sourcePath("tests/fixtures/cases/unbounded.json"), "--json"});
        QCOMPARE(run.exitCode, 0);
        QCOMPARE(run["status"].toString(), "unbounded");
        QCOMPARE(run["unbounded_mvs"].toArray(), QJsonArray{"B"});
        QVERIFY(run["objective"].isNull());
        for (const char* key : {"mvs", "cvs", "given_up", "pairs"})
            QCOMPARE(run[key], QJsonValue(QJsonArray()));
        QVERIFY(run.err.startsWith("warning: "));
    }

    void setTakesOneValueEachTime() {
        const Invocation run({"explain", "--set", "MV2.cost=-0.05", paperModel(), "--set", "CV3.high=9", "--json"});
        QCOMPARE(eachOf(run["mvs"], "label"), "CV2-LO CV1-HI");
    }

    void aChangeOfCostIsNoSaving() {
        const Invocation json({"explain", paperModel(), "--set", "MV1.cost=125", "--json"});
        QCOMPARE(eachOf(json["mvs"], "target"),
                 eachOf(Invocation({"explain", paperModel(), "--json"})["mvs"], "target"));
        QVERIFY(json["objective_change"].isNull() && json["settled_objective_change"].isNull());
        const Invocation period({"history", paperModel(), paperHistory(), "--set", "MV1.cost=125", "--json"});
        QVERIFY(period["mean_objective_change"].isNull() && period["settled_mean_objective_change"].isNull());
        for (const Invocation& text : {Invocation({"explain", paperModel(), "--set", "MV1.cost=125"}),
                                       Invocation({"history", paperModel(), paperHistory(), "--set", "MV1.cost=125"})})
            QVERIFY2(text.out.contains("neither a saving nor a loss") && !text.out.contains("falls by"),
                     qPrintable(text.out));
    }

    void badInputIsOneAndBadUsageTwo() {
        const auto check = [](const std::vector<std::string>& arguments, int code, const char* words) {
            const Invocation run(arguments);
            QVERIFY2(run.err.contains(words), qPrintable(run.err));
            QCOMPARE(run.exitCode, code);
            QCOMPARE(run.out, "");
        };
        check({"explain", "absent.json"}, 1, "absent.json: Can't open");
        check({"explain", paperModel(), "--set", "CV1.low=5"}, 1, "crossed");
        check({"explain", paperModel(), "--set", "MV1.cots=5"}, 1, "Did you mean \"cost\"");
        check({"region", paperModel(), "--mvs", "MV1,CV1"}, 1, "not an MV");
        check({}, 2, "Give a command");
        check({"explian"}, 2, "Did you mean \"explain\"");
        check({"explain"}, 2, "MODEL");
        check({"explain", paperModel(), "--at", "2026-01-01"}, 2, "needs a HISTORY");
        check({"explain", paperModel(), paperHistory()}, 2, "--at TIME");
        check({"explain", paperModel(), "--interval", "nan"}, 2, "--interval");
        check({"history", paperModel(), paperHistory(), "--source", "both"}, 2, "--source");
    }

    void everyHelpHasAnExample() {
        for (const char* command :
             {"explain", "history", "convert", "inspect", "region", "sweep", "why", "check", "simulate", "report"}) {
            const Invocation run({command, "--help"});
            QCOMPARE(run.exitCode, 0);
            QVERIFY(run.out.contains(QString("Example:\n  shadowpair-cli ") + command));
        }
    }

    void convertKeepsTheAnswer() {
        const QTemporaryDir folder;
        const std::string gains = sourcePath("tests/fixtures/controllers/column_gains.csv");
        const std::string variables = sourcePath("tests/fixtures/controllers/column_variables.csv");
        const Invocation direct({"explain", gains, "--variables", variables, "--json"});
        QCOMPARE(direct.exitCode, 0);
        for (const char* name : {"säule.json", "säule.xlsx"}) {
            const std::string output = folder.filePath(name).toStdString();
            QCOMPARE(Invocation({"convert", variables, gains, "-o", output}).exitCode, 0);
            QCOMPARE(Invocation({"explain", output, "--json"}).out, direct.out);
        }
        const std::string workbook = folder.filePath("säule.xlsx").toStdString();
        QCOMPARE(Invocation({"convert", workbook, "-o", workbook}).exitCode, 2);
    }

    void theTagMapCannotReplaceTheController() {
        const QTemporaryDir folder;
        const std::string path = folder.path().toStdString();
        const auto exitCodeWith = [&](const std::string& tagMap) {
            return Invocation({"convert", sourcePath("tests/fixtures/controllers/column.ccf"), "-o", path + "/a.json",
                               "--write-tags", path + tagMap})
                .exitCode;
        };
        QCOMPARE(exitCodeWith("/./a.json"), 2);
        QCOMPARE(exitCodeWith("/b.json"), 0);
        QCOMPARE(exitCodeWith("/./a.json"), 2);
    }

    void regionMarksTheOptimalVertex() {
        const Invocation run({"region", paperModel(), "--mvs", "MV2,MV1", "--json"});
        const QStringList optimal = eachOf(run["vertices"], "optimal").split(' ');
        QCOMPARE(optimal.count("true"), 1);
        const QJsonValue vertex = run["vertices"][optimal.indexOf("true")];
        COMPARE_WITHIN(vertex["move"][0].toDouble(), -76.648, 1e-3);
        QCOMPARE(vertex["constraints"].toArray(), (QJsonArray{"CV1-HI", "CV2-LO"}));
        QVERIFY(run["cones"].toArray().size() >= optimal.size());
    }
};

SHADOWPAIR_SUITE(ModelCommandsTest);

} // namespace shadowpair::test

#include "model_commands_test.moc"
