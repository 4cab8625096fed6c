#include "tests/cli/invocation.h"
#include "tests/io/controller_support.h"

namespace shadowpair::test {

class SettledFiguresTest : public QObject {
    Q_OBJECT

    ControllerFolder m_folder;
    /// A rests at its high limit, earns 3 a unit, and may step by 2.
    std::string m_model = m_folder.write("step.json", R"({"format": "shadowpair-controller", "version": 1,
        "mvs": [{"name": "A", "cost": -3, "value": 0, "high": 0, "max_step": 2}],
        "cvs": [{"name": "X", "prediction": 0, "high": 20}], "gains": {"X": {"A": 1}}})");
    std::string m_history =
        m_folder.write("step.csv", "time,A.value,X.prediction\n2026-01-01 00:00,0,0\n2026-01-01 00:01,0,17\n");

private slots:
    void explainGivesBothFigures() {
        const Invocation run({"explain", m_model, "--set", "A.high=5", "--json"});
        QCOMPARE(run["objective"].toDouble(), -6.0);
        QCOMPARE(run["objective_change"].toDouble(), -6.0);
        QCOMPARE(run["settled_objective_change"].toDouble(), -15.0);
        QCOMPARE(eachOf(run["settled_mvs"], "target"), "5");
        QVERIFY(Invocation({"explain", m_model, "--set", "A.high=5"}).out.contains("falls by 15 once settled"));
        QVERIFY(!Invocation({"explain", m_model, "--set", "A.high=1"}).out.contains("settled"));
        QVERIFY(Invocation({"explain", m_model, "--json"})["objective_change"].isUndefined());
    }

    void explainSaysWhenNothingSettles() {
        const Invocation run({"explain", m_model, "--set", "A.high=none", "--set", "X.high=none", "--json"});
        QVERIFY(run["settled_unbounded"].toBool() && run["settled_objective_change"].isNull());
        QCOMPARE(run["objective_change"].toDouble(), -6.0);
    }

    void historyKeepsItsKeyAndAddsTheSettledOne() {
        const Invocation run({"history", m_model, m_history, "--set", "A.high=5", "--json"});
        QCOMPARE(run["mean_objective_change"].toDouble(), -6.0);
        QVERIFY(!run.out.contains("MV-STEP")); // The tallies are of where the plant would settle.
        QCOMPARE(run["settled_mean_objective_change"].toDouble(), (-15.0 - 9.0) / 2);
        QVERIFY(
            Invocation({"history", m_model, m_history, "--set", "A.high=5"}).out.contains("falls by 12 on average."));
    }

    void liftingAStepReleasesNoHoldOfAReconciledRecord() {
        // The step never binds, so the two figures must agree, though something hidden holds that very MV.
        const std::string model = m_folder.path("model.json");
        const std::string record = m_folder.path("record.csv");
        QCOMPARE(Invocation({"simulate", sourcePath("resources/examples/fractionator.json"), "--set",
                             "FC103_REFLX.max_step=500", "--set", "FC103_REFLX.engineering_high=55", "--hide",
                             "FC103_REFLX.engineering_high", "--compress", "0.1", "--no-status", "--model-out", model,
                             "-o", record})
                     .exitCode,
                 0);
        const Invocation run(
            {"history", model, record, "--set", "FC101_FEED.high=190", "--set", "FC206_PA.high=95", "--json"});
        QCOMPARE(run["source"].toString(), "reconciled");
        QVERIFY2(run.out.contains("MV-HI"), qPrintable(run.out));
        QVERIFY(run["mean_objective_change"].toDouble() < 0);
        COMPARE_WITHIN(run["settled_mean_objective_change"].toDouble(), run["mean_objective_change"].toDouble(), 1e-6);
    }

    void sweepGivesBothCurves() {
        const Invocation run({"sweep", m_model, "A.high", "--from", "0", "--to", "5", "--json"});
        QCOMPARE(eachOf(run["segments"], "objective_to"), "-6 -6");
        QCOMPARE(eachOf(run["settled_segments"], "objective_to"), "-15");
        QVERIFY(Invocation({"sweep", m_model, "A.high", "--from", "0", "--to", "5"}).out.contains("Settled"));
        QVERIFY(!Invocation({"sweep", m_model, "A.high", "--from", "0", "--to", "1"}).out.contains("ettled"));
    }
};

SHADOWPAIR_SUITE(SettledFiguresTest);

} // namespace shadowpair::test

#include "settled_figures_test.moc"
