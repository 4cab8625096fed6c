#include "core/io/controller/controller_file.h"
#include "tests/cli/invocation.h"
#include "tests/support/checks.h"
#include "tests/support/scratch.h"
#include "tests/support/sites.h"

namespace shadowpair::test {

class DiagnoseCommandTest : public QObject {
    Q_OBJECT

private slots:
    void findsAHiddenLimitAndWritesTheMendedModel() {
        const FolderOfTestFiles folder;
        Controller real = sitePlant(1, 12, 20);
        const Explanation start = explain(real);
        const auto index = std::ranges::find(start.active.mvs, MvState::AtHigh) - start.active.mvs.begin();
        Mv& mv = real.mvs.at(index);
        mv.site.engineeringHigh = mv.high - *mv.typicalMove;
        writeController(real, folder.path("real.json"));
        const std::string model = folder.path("model.json");
        const std::string record = folder.path("record.csv");
        QCOMPARE(Invocation({"simulate", folder.path("real.json"), "-o", record, "--compress", "0.1", "--no-status",
                             "--hide", mv.name + ".engineering_high", "--model-out", model})
                     .exitCode,
                 0);

        const Invocation history({"history", model, record, "--json"});
        QCOMPARE(history["source"].toString(), "reconciled");
        QVERIFY(history.out.contains("MV-HI") && !history.out.contains("not the ones that ran"));
        QCOMPARE(Invocation({"history", model, record, "--source", "recorded", "--json"})["source"].toString(),
                 "recorded");

        const Invocation diagnosis({"diagnose", model, record, "--write", folder.path("mended.json"), "--json"});
        QCOMPARE(eachOf(diagnosis["suspects"], "kind"), "limit");
        QCOMPARE(eachOf(diagnosis["suspects"], "variable"), QString::fromStdString(mv.name));
        COMPARE_WITHIN(readController({folder.path("mended.json")}).controller.mvs[index].site.engineeringHigh,
                       mv.site.engineeringHigh, 0.01 * *mv.typicalMove);
        QVERIFY(Invocation({"diagnose", folder.path("mended.json"), record}).out.contains("No likely mismatch"));
        const std::string setting = diagnosis["suspects"][0]["settings"][0].toString().toStdString();
        QVERIFY(Invocation({"diagnose", model, record, "--set", setting}).out.contains("No likely mismatch"));
        QCOMPARE(Invocation({"diagnose", model, record, "--write", model}).exitCode, 2);

        const Invocation whatIf({"history", model, record, "--set", mv.name + ".high=-1"});
        QVERIFY(whatIf.out.contains("0 analysed") && !whatIf.out.contains("0 of 0"));
    }

    void setCanNameASubcontrollerThatTheHistorySwitches() {
        const FolderOfTestFiles folder;
        const std::string history = folder.write(
            "h.csv", "time,MV1.value,Top.on,MV2.in_service\n2026-01-01 00:00,0,-1,-1\n2026-01-01 00:01,0,0,-1\n");
        const auto labelsAt = [&](const char* time) {
            return eachOf(Invocation({"explain", paperModel(), history, "--at", time, "--set", "MV1.subcontroller=Top",
                                      "--json"})["mvs"],
                          "label");
        };
        QCOMPARE(labelsAt("2026-01-01 00:00"), "CV1-HI CV2-LO"); // -1 is classic OPC's true
        QVERIFY(labelsAt("2026-01-01 00:01").startsWith("OOS "));
        QVERIFY(Invocation({"explain", paperModel(), "--set", "Top.on=0", "--set", "MV1.subcontroller=Top"})
                    .out.contains("OOS"));
    }

    void saysWhatItLacks() {
        const Invocation run({"diagnose", paperModel(), paperHistory(), "--set", "MV1.cost=1", "--source", "replay"});
        QCOMPARE(run.exitCode, 2);
        QVERIFY(run.err.contains("no other source"));
    }
};

SHADOWPAIR_SUITE(DiagnoseCommandTest);

} // namespace shadowpair::test

#include "diagnose_command_test.moc"
