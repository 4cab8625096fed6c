#include "core/io/controller/controller_file.h"
#include "tests/support/checks.h"
#include "tests/support/controllers.h"

namespace shadowpair::test {
namespace {

Controller caseNamed(const std::string& name) {
    const std::string folder = name.find('/') == std::string::npos ? "tests/fixtures/cases/" : "resources/";
    return readController({sourcePath(folder + name + ".json")}).controller;
}

} // namespace

class CasesTest : public QObject {
    Q_OBJECT

private slots:
    void labels() {
        const std::vector<std::pair<std::string, std::string>> cases{
            {"examples/paper", "CV1-HI CV2-LO"},
            {"examples/sulphur_unit", "P-HI Temp-LO"},
            {"examples/rectifier", "RVP-LO PCT-HI"},
            {"examples/shell_fractionator", "MV-HI y2-HI y1-LO"},
            {"given_up", "Safety-HI MV-HI"},
            {"costless_mv", "Temp-HI Valve-HI"},
            {"cancelling_zero", "Z-HI Y-HI X-HI"},
            {"min_move", "Pressure-HI MV-HOLD Inerts-HI"},
            {"step_limit", "MV-STEP X-HI"},
            {"no_active_cv", "MV-HI MV-LO"},
            {"idle_mv", "X-HI MV-HOLD"},
            {"twin_cvs", "X-HI"}};
        for (const auto& [name, expected] : cases) {
            const Controller controller = caseNamed(name);
            const Explanation explanation = explain(controller);
            QCOMPARE(labelsText(explanation.pairing.labels, controller), expected);
            QCOMPARE(explanation.degenerate(), name == "idle_mv" || name == "twin_cvs");
        }
    }

    void aGivenUpLimitHoldsAnother() {
        const Explanation explanation = explain(caseNamed("given_up"));
        QVERIFY(explanation.status == SolveStatus::Relaxed);
        QCOMPARE(explanation.givenUp.at(0).amount, 3.0);
        QVERIFY(explanation.pairs.at(0).bindingRank == 300 && explanation.bindingRanks.mvs[1] == 300);
    }

    void aCostlessMvTies() {
        const Explanation explanation = explain(caseNamed("costless_mv"));
        QVERIFY(explanation.pairs.at(0).margin == 0.0 && explanation.pairs.at(1).preference == Preference::Costless);
    }

    void aCancelledEntryForbidsItsPair() {
        QCOMPARE(explain(caseNamed("cancelling_zero")).pairing.penalty(2, 2), infinity);
    }

    void degenerateCasesMoveLeast() {
        QCOMPARE(explain(caseNamed("idle_mv")).moves, (std::vector{3.0, 0.0}));
        QCOMPARE(explain(caseNamed("twin_cvs")).moves, std::vector{3.0});
    }

    void unboundedNamesTheMv() {
        const Explanation explanation = explain(caseNamed("unbounded"));
        QVERIFY(explanation.status == SolveStatus::Unbounded);
        QCOMPARE(explanation.runaways, std::vector{1});
    }
};

SHADOWPAIR_SUITE(CasesTest);

} // namespace shadowpair::test

#include "cases_test.moc"
