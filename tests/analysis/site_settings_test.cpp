#include "core/present/explore/blocker_words.h"
#include "core/present/explore/story.h"
#include "tests/support/checks.h"
#include "tests/support/sites.h"

namespace shadowpair::test {
namespace {

/// MV1 earns 1 a unit from 10, within 0 and 20. CV1 follows it twice as fast from 100, up to 112, so MV1 stops at 16.
Snapshot withSettings(const std::vector<std::string>& settings) {
    Scenario scenario{makeController({-1}, {{2}})};
    for (const char* given :
         {"MV1.value=10", "MV1.low=0", "MV1.high=20", "CV1.prediction=100", "CV1.high=112", "CV1.ece_high=1"})
        applyChange(scenario.model, parseChange(scenario.model, given));
    for (const std::string& setting : settings)
        applyChange(scenario.model, parseChange(scenario.model, setting));
    Solver solver;
    return takeSnapshot(scenario, 0, solver);
}

/// Such as "CV1-HI 16 | MV1-ET 2": the label and target, then each give-up and its amount.
std::string outcomeWith(const std::vector<std::string>& settings) {
    const Snapshot now = withSettings(settings);
    if (!now.answered())
        return now.whyUnanswered();
    std::string text =
        labelsText(now.explanation.pairing.labels, now.controller) + " " + formatNumber(now.explanation.mvTargets[0]);
    for (const GiveUp& lost : now.explanation.givenUp)
        text += " | " + labelText(lost.label(), now.controller) + " " + formatNumber(lost.amount);
    return text;
}

std::string storyWith(const std::vector<std::string>& settings) {
    return joined(storyOfVariable(withSettings(settings), {Kind::Mv, 0}).sentences, " ");
}

std::string blockerWith(const std::vector<std::string>& settings) {
    const Snapshot now = withSettings(settings);
    return blockerWords(blockersOf(now, now.explanation.givenUp.at(0)).at(0), now.controller);
}

} // namespace

class SiteSettingsTest : public QObject {
    Q_OBJECT

private slots:
    void engineeringLimitsClampTheOperators() {
        QCOMPARE(outcomeWith({}), "CV1-HI 16");
        QCOMPARE(outcomeWith({"MV1.engineering_high=14"}), "MV-HI 14");
        QCOMPARE(outcomeWith({"CV1.engineering_high=106"}), "CV1-HI 13");
        QCOMPARE(outcomeWith({"CV1.high=none", "CV1.engineering_high=106"}), "CV1-HI 13");
        QCOMPARE(outcomeWith({"MV1.low=15", "MV1.engineering_high=12"}), "MV-FIXED 12");
        QVERIFY(storyWith({"MV1.engineering_high=14"}).find("engineering high limit of 14, which overrides") !=
                std::string::npos);
        QVERIFY(storyWith({"CV1.engineering_high=150"}).find("operator's high limit of 112") != std::string::npos);
        QVERIFY(outcomeWith({"CV1.engineering_low=3", "CV1.engineering_high=2"}).find("crossed") != std::string::npos);
    }

    void anExternalTargetIsTwoRankedLimits() {
        QCOMPARE(outcomeWith({"MV1.external_target=12"}), "MV-ET 12");
        QCOMPARE(outcomeWith({"MV1.external_target=12", "MV1.target_range=1.5"}), "MV-ET 13.5");
        QCOMPARE(outcomeWith({"MV1.external_target=18"}), "CV1-HI 16 | MV1-ET 2");
        QCOMPARE(outcomeWith({"MV1.external_target=18", "MV1.target_rank=1"}), "MV-ET 18 | CV1-HI 4");
        QCOMPARE(outcomeWith({"MV1.external_target=25", "MV1.target_rank=1"}), "MV-HI 20 | CV1-HI 8 | MV1-ET 5");
        QCOMPARE(outcomeWith({"CV1.external_target=96"}), "CV1-ET 8");
        QCOMPARE(outcomeWith({"CV1.external_target=116", "CV1.target_rank=1"}), "CV1-ET 18 | CV1-HI 4");
        QCOMPARE(outcomeWith({"MV1.external_target=12", "MV1.target_rank=9999"}), "CV1-HI 16");
        // At one rank, a unit of MV1 is 1/ECE of its own target and 2 of CV1's limit.
        QCOMPARE(outcomeWith({"MV1.external_target=18", "MV1.target_rank=500", "MV1.target_ece=0.4"}),
                 "MV-ET 18 | CV1-HI 4");
        QCOMPARE(outcomeWith({"MV1.external_target=18", "MV1.target_rank=500", "MV1.target_ece=0.6"}),
                 "CV1-HI 16 | MV1-ET 2");
        QVERIFY(withSettings({"MV1.external_target=12"}).explanation.pairing.mvs.empty());
    }

    void aCvsCostActsThroughTheGains() {
        QCOMPARE(outcomeWith({"CV1.cost=0.6"}), "MV-LO 0");
        QCOMPARE(withSettings({"CV1.cost=0.25"}).explanation.pairing.cvPrices[0], -0.25);
        QCOMPARE(withSettings({"CV1.cost=0.25"}).explanation.objective, -3.0);
        QCOMPARE(outcomeWith({"CV1.cost=0.6", "CV1.in_service=0"}), "MV-HI 20");
        QCOMPARE(outcomeWith({"MV1.min_move=1", "CV1.cost=-0.4"}), "MV-HOLD 10");
        QCOMPARE(outcomeWith({"MV1.min_move=1", "CV1.cost=-0.6"}), "CV1-HI 16");
    }

    void aCvsStepClipsItsLimits() {
        QCOMPARE(outcomeWith({"CV1.max_step=4"}), "CV1-STEP 12");
        QCOMPARE(outcomeWith({"CV1.max_step=40"}), "CV1-HI 16");
        QCOMPARE(outcomeWith({"CV1.max_step=4", "CV1.prediction=130"}), "CV1-STEP 8");
        QCOMPARE(outcomeWith({"CV1.max_step=4", "MV1.low=15"}), "MV-LO 15 | CV1-HI 6");
    }

    void windUpStopsAMoveEvenTowardALimit() {
        QCOMPARE(outcomeWith({"MV1.blocked=UP"}), "MV-WOUND 10");
        QCOMPARE(outcomeWith({"MV1.blocked=down"}), "CV1-HI 16");
        QCOMPARE(outcomeWith({"MV1.blocked=UP", "MV1.low=12"}), "MV-WOUND 10");
        QCOMPARE(outcomeWith({"MV1.blocked=BOTH", "CV1.high=90"}), "MV-WOUND 10 | CV1-HI 10");
        QVERIFY_THROWS_EXCEPTION(InputError, withSettings({"MV1.blocked=sideways"}));
    }

    void aCvServesWhileAnyOfItsSubcontrollersIsOn() {
        QCOMPARE(outcomeWith({"MV1.subcontroller=A", "A.on=0"}), "OOS 10");
        QCOMPARE(outcomeWith({"CV1.subcontroller=A; B", "A.on=0"}), "CV1-HI 16");
        QCOMPARE(outcomeWith({"CV1.subcontroller=A; B", "A.on=0", "B.on=0"}), "MV-HI 20");
    }

    void aTransformKeepsEngineeringSidesAndUnits() {
        // log10 goes from 2 to 3, which takes a move of 0.5. The price is -1/2 for each decade.
        const std::vector<std::string> decade{"CV1.transform=log10", "CV1.high=1000", "CV1.low=0"};
        QCOMPARE(outcomeWith(decade), "CV1-HI 10.5");
        COMPARE_WITHIN(withSettings(decade).explanation.pairing.cvPrices[0], -0.5 / (1000 * std::log(10.0)), 1e-15);
        QCOMPARE(outcomeWith({"CV1.transform=log10", "CV1.high=1000", "MV1.low=11"}), "MV-LO 11 | CV1-HI 9000");
        // It falls, so a rise in linear units is toward the engineering low limit.
        QCOMPARE(outcomeWith({"CV1.transform=[[0, 0], [100, -50]]", "CV1.low=92"}), "CV1-LO 12");
        QCOMPARE(outcomeWith({"MV1.transform=[[0, 0], [10, 10], [20, 40]]"}), "CV1-HI 12");
        QCOMPARE(withSettings({"MV1.transform=[[0, 0], [10, 10], [20, 40]]"}).explanation.moves[0], 2.0);
        QVERIFY(outcomeWith({"CV1.transform=ln", "CV1.prediction=0"}).find("no logarithm") != std::string::npos);
        QVERIFY_THROWS_EXCEPTION(InputError, withSettings({"CV1.transform=[[0, 0], [1, 5], [2, 4]]"}));
    }

    void blockersNameTheSetting() {
        QCOMPARE(blockerWith({"MV1.engineering_low=18"}), "MV1 at its engineering low limit of 18");
        QCOMPARE(blockerWith({"MV1.external_target=18", "MV1.target_rank=1"}),
                 "MV1 at its external target of 18 (rank 1)");
        QCOMPARE(blockerWith({"MV1.external_target=18"}), "CV1 at its high limit of 112 (rank 500)");
        QCOMPARE(blockerWith({"MV1.blocked=DOWN", "CV1.high=90"}), "MV1 wound up, so that it can't fall");
        QCOMPARE(blockerWith({"MV1.subcontroller=A", "A.on=0", "CV1.high=90"}),
                 "MV1 switched off with subcontroller A");
    }
};

SHADOWPAIR_SUITE(SiteSettingsTest);

} // namespace shadowpair::test

#include "site_settings_test.moc"
