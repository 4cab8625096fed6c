#include "core/io/text/files.h"
#include "tests/cli/invocation.h"

#include <QTemporaryDir>

namespace shadowpair::test {

class AnalysisCommandsTest : public QObject {
    Q_OBJECT

    QTemporaryDir m_folder;
    std::string m_model = sourcePath("tests/fixtures/cases/given_up.json");
    std::string m_record = m_folder.filePath("record.csv").toStdString();

private slots:
    void initTestCase() {
        writeAtomically(m_record, "time,A.value,B.value,B.high,A.target,B.target,Safety.target,Quality.target\n"
                                  "2026-01-01 00:00,0,0,9,8,8,0,8\n"
                                  "2026-01-01 00:01,2,1,5,5,5,0,5\n");
    }

    void whySplitsARecordedChange() {
        const std::vector<std::string> why{"why",  m_model,           m_record, "--from", "2026-01-01 00:00",
                                           "--to", "2026-01-01 00:01"};
        const auto with = [&](std::vector<std::string> more) {
            more.insert(more.begin(), why.begin(), why.end());
            return Invocation(more);
        };
        const Invocation run = with({"--json"});
        QCOMPARE(eachOf(run["mvs"], "change"), "-3 -3");
        QCOMPARE(eachOf(run["mvs"][0]["causes"], "input"), "B.high");
        QVERIFY(eachOf(run["steps"], "text").contains("the low limit of Quality was given up"));
        QVERIFY(with({"--mv", "A"}).out.contains("At 00:01 the high limit of B was lowered from 9 to 5."));
        QVERIFY(!with({"--mv", "A"}).out.contains("\nB:"));
        QCOMPARE(with({"--mv", "Safety"}).exitCode, 1);
        QVERIFY(Invocation(
                    {"why", paperModel(), paperHistory(), "--from", "2026-01-01T00:00Z", "--to", "2026-01-01T00:02Z"})
                    .err.contains("controller was off"));
    }

    void whyDoesNotCallAnUnknownTargetUnchanged() {
        const std::string path = m_folder.filePath("idle.csv").toStdString();
        writeAtomically(path, "time,MV2.in_service,MV2.value\n2026-01-01 00:00,0,Bad\n2026-01-01 00:01,0,Bad\n");
        const Invocation run({"why", paperModel(), path, "--from", "2026-01-01 00:00", "--to", "2026-01-01 00:01"});
        QVERIFY2(run.out.contains("The target of MV2 is not known.") && run.out.contains("No change: MV1."),
                 qPrintable(run.out + run.err));
    }

    void setReplaysARecordBesideTheRunWithout() {
        const Invocation run({"history", m_model, m_record, "--set", "B.high=9", "--json"});
        QCOMPARE(run["source"].toString(), "replay");
        QCOMPARE(run["relaxed"].toInt(), 0);
        QCOMPARE(run["without"]["relaxed"].toInt(), 1);
        QCOMPARE(run["mean_objective_change"].toDouble(), 3.0);
        QVERIFY(Invocation({"history", m_model, m_record, "--set", "B.high=9"}).out.contains("steady-state estimate"));
        QCOMPARE(eachOf(Invocation({"explain", m_model, m_record, "--at", "2026-01-01 00:01", "--set", "B.high=6",
                                    "--json"})["mvs"],
                        "target"),
                 "6 6");
    }

    void aShareDiffersWhenSetChangesWhatIsAnalysed() {
        // The override lets one more interval be analysed, so MV1's single CV2-LO becomes a smaller share.
        const Invocation run({"history", paperModel(), paperHistory(), "--set", "CV1.prediction=0"});
        QVERIFY2(run.out.simplified().contains("MV1: CV2-LO 25.0% 20.0%"), qPrintable(run.out));
    }

    void explainShowsBlockersAndDoubts() {
        const QJsonValue blockers = Invocation({"explain", m_model, "--json"})["given_up"][0]["blockers"];
        QCOMPARE(eachOf(blockers, "name"), "Safety B");
        QCOMPARE(eachOf(blockers, "relief"), "1 1");
        QVERIFY(Invocation({"explain", m_model}).out.contains("B at its high limit of 5"));
        QVERIFY(Invocation({"explain", paperModel(), "--set", "MV2.cost=0.001"}).out.contains("A near tie"));
    }

    void sweepTakesAModelOrAnInterval() {
        const Invocation run({"sweep", paperModel(), "MV2.cost", "--from", "-0.2", "--to", "0.5", "--json"});
        QCOMPARE(run["segments"].toArray().size(), 4);
        QCOMPARE(run["segments"][1]["labels"].toArray(), (QJsonArray{"CV2-LO", "CV1-HI"}));
        const Invocation then(
            {"sweep", m_model, m_record, "B.high", "--at", "2026-01-01 00:01", "--from", "0", "--to", "9", "--json"});
        COMPARE_WITHIN(then["segments"][0]["to"].toDouble(), 8, 1e-9);
        QCOMPARE(eachOf(Invocation({"sweep", paperModel(), "--ranges", "--json"})["ranges"], "input"),
                 "MV1.cost MV2.cost CV1.high CV2.low");
        QVERIFY(Invocation({"sweep", paperModel(), "MV2.cost"}).out.contains("pairing flip"));
        QCOMPARE(Invocation({"sweep", paperModel()}).exitCode, 2);
        QCOMPARE(Invocation({"sweep", paperModel(), "MV2.value"}).exitCode, 1);
    }

    void checkGivesRelativeGainsAndFindings() {
        const Invocation run({"check", paperModel(), paperHistory(), "--json"});
        COMPARE_WITHIN(run["rga"][0][0].toDouble(), 0.0092 / 0.01229, 1e-9);
        QCOMPARE(run["time"].toString(), "2026-01-01T00:05:00Z");
        QCOMPARE(eachOf(Invocation({"check", paperModel(), "--set", "MV2.cost=0", "--json"})["findings"], "variable"),
                 "MV2");
        QCOMPARE(Invocation({"check", sourcePath("tests/fixtures/cases/unbounded.json")}).exitCode, 0);
    }
};

SHADOWPAIR_SUITE(AnalysisCommandsTest);

} // namespace shadowpair::test

#include "analysis_commands_test.moc"
