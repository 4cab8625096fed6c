#include "core/io/text/files.h"
#include "tests/cli/invocation.h"

#include <QTemporaryDir>

namespace shadowpair::test {

class HistoryCommandsTest : public QObject {
    Q_OBJECT

    QTemporaryDir m_folder;

private slots:
    void historyCountsLabelsAndSetsOtherIntervalsApart() {
        const Invocation run({"history", paperModel(), paperHistory(), "--json"});
        QCOMPARE(run["source"].toString(), "replay");
        QCOMPARE(run["intervals"].toObject(),
                 (QJsonObject{{"total", 6}, {"analysed", 4}, {"controller_off", 1}, {"skipped", 1}}));
        QCOMPARE(eachOf(run["mvs"][0]["labels"], "label"), "CV1-HI CV2-LO");
        QCOMPARE(eachOf(run["mvs"][0]["labels"], "percent"), "75 25");
        QCOMPARE(eachOf(run["skipped"], "tag"), "CV1.prediction");
        QVERIFY(run["agreement"].isUndefined());
        QVERIFY(
            Invocation({"history", paperModel(), paperHistory()}).out.contains("MV1  CV1-HI  75.0%  CV2-LO *  25.0%"));
    }

    void fromAndToAreInclusive() {
        const auto between = [](const char* from, const char* to) {
            return Invocation({"history", paperModel(), paperHistory(), "--from", from, "--to", to, "--json"});
        };
        QCOMPARE(between("2026-01-01T00:01:00Z", "2026-01-01T00:04:00Z")["intervals"]["total"].toInt(), 4);
        QCOMPARE(between("2026-01-01T00:01:01Z", "2027-01-01")["intervals"]["total"].toInt(), 4);
        QCOMPARE(between("2026-01-01T00:04:00Z", "2026-01-01T00:01:00Z").exitCode, 1);
    }

    void intervalsHasARowForEachAnalysedOne() {
        const std::string path = m_folder.filePath("labels.csv").toStdString();
        QCOMPARE(Invocation({"history", paperModel(), paperHistory(), "--intervals", path}).exitCode, 0);
        const QStringList rows = QString::fromStdString(readBytes(path)).trimmed().split('\n');
        QCOMPARE(rows.size(), 5);
        QCOMPARE(rows[0], "time,MV1,MV2,given_up,objective,degenerate");
        QVERIFY(rows[4].startsWith("2026-01-01T00:05:00Z,CV2-LO,CV1-HI,,-80.58"));
        QCOMPARE(Invocation({"history", paperModel(), path, "--intervals", path}).exitCode, 2);
    }

    void bothSourcesAreCompared() {
        const std::string path = m_folder.filePath("recorded.csv").toStdString();
        writeAtomically(path, "time,MV1.value,MV2.value,CV1.prediction,CV2.prediction,CV3.prediction,"
                              "MV1.status,MV2.status,CV1.status,CV2.status,CV3.status\n"
                              "2026-01-01 00:00,0,0,0,0,0,FREE,FREE,HI,LO,FREE\n"
                              "2026-01-01 00:01,0,0,0,0,0,FREE,FREE,LO,HI,FREE\n");
        const Invocation run({"history", paperModel(), path, "--json"});
        QCOMPARE(run["source"].toString(), "recorded");
        QCOMPARE(run["agreement"]["percent"].toDouble(), 50.0);
        QCOMPARE(eachOf(run["agreement"]["disagreements"], "from"), "2026-01-01T00:01:00");
        const Invocation one({"explain", paperModel(), path, "--at", "2026-01-01 00:00", "--json"});
        QCOMPARE(eachOf(one["mvs"], "label"), "CV1-HI CV2-LO");
        QVERIFY(one["mvs"][0]["move"].isNull());
    }

    void explainTakesTheIntervalInForce() {
        const auto at = [](const char* time) {
            return Invocation({"explain", paperModel(), paperHistory(), "--at", time, "--json"});
        };
        QCOMPARE(at("2026-01-01T00:04:30Z")["time"].toString(), "2026-01-01T00:04:00Z");
        QCOMPARE(eachOf(at("2026-01-01T00:05:00Z")["mvs"], "label"), "CV2-LO CV1-HI");
        QVERIFY(at("2026-01-01T00:03:00Z").err.contains("I/O Timeout"));
        QCOMPARE(at("2026-01-01T00:02:00Z").exitCode, 1);
    }

    void inspectCountsSamples() {
        const Invocation run({"inspect", paperHistory(), "--json"});
        QCOMPARE(run["layout"].toString(), "wide");
        QCOMPARE(eachOf(run["tags"], "bad"), "0 0 0 1 0 0 0");
        QCOMPARE(run["tags"][2]["min"].toDouble(), -0.05);
        QCOMPARE(run["tags"][2]["last_time"].toString(), "2026-01-01T00:05:00Z");
    }

    void aRealModelOverARealHistory() {
        const std::string folder = qEnvironmentVariable("SHADOWPAIR_EXTERNAL_FILES").toStdString();
        if (folder.empty())
            QSKIP("SHADOWPAIR_EXTERNAL_FILES is not set.");
        const Invocation run({"history", folder + "/models/HP.mdl", folder + "/historian/wide_3row_header_1min.csv",
                              "--variables", sourcePath("tests/fixtures/controllers/gas_unit_variables.csv"),
                              "--json"});
        QVERIFY2(run.exitCode == 0, qPrintable(run.err));
        QStringList counts;
        for (const auto& mv : run["mvs"].toArray())
            counts << mv.toObject()["name"].toString() + ": " + eachOf(mv.toObject()["labels"], "label") + " " +
                          eachOf(mv.toObject()["labels"], "count");
        QCOMPARE(counts, (QStringList{"KOPC_SP: HPCPOWER.PV-HI MV-HI MV-LO 1428 11 1",
                                      "PIC100X_SP: MV-LO HPCPOWER.PV-HI MV-HI 1429 8 3", "TIC100_SP: TIC100_OP-HI 1440",
                                      "WELL1.OP: MV-HI 1440", "WELL2.OP: MV-HI KOPC_OP-HI 1439 1",
                                      "WELL3.OP: KOPC_OP-HI MV-LO HPCPOWER.PV-HI 1438 1 1"}));
        QVERIFY(run["given_up"].toArray().empty());
    }
};

SHADOWPAIR_SUITE(HistoryCommandsTest);

} // namespace shadowpair::test

#include "history_commands_test.moc"
