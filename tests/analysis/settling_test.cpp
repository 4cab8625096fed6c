#include "core/present/explore/sweep_words.h"
#include "core/present/review/comparison_words.h"
#include "tests/support/checks.h"
#include "tests/support/histories.h"

namespace shadowpair::test {

class SettlingTest : public QObject {
    Q_OBJECT

    static constexpr VariableRef first{Kind::Mv, 0};

    /// MV1 rests at its high limit of 0, earns 3 a unit, and may step by 2. CV1 stops it at 20.
    static Controller stepper() {
        Controller controller = makeController({-3}, {{1}});
        controller.currency = "$/h";
        controller.mvs[0].high = 0;
        controller.mvs[0].maxStep = 2;
        controller.cvs[0].high = 20;
        return controller;
    }
    static ObjectiveChange worthOf(const Controller& controller, const SettingChange& change) {
        Solver solver;
        return compareAt(pairCase({controller}, {{change}}), 0, solver).change;
    }
    static PeriodChange worthOfPeriod(const Scenario& replay, const Case& whatIf) {
        Progress progress;
        const Period whole = replay.history->whole();
        return compareOver(pairCase(replay, whatIf), whole, progress).changeOver(whole);
    }

private slots:
    void anMvsStepHidesWhatAReliefIsWorth() {
        const ObjectiveChange worth = worthOf(stepper(), {{Field::High, first}, 5.0});
        QCOMPARE(worth.stepped, -6.0);
        QCOMPARE(worth.settled, -15.0);
        QCOMPARE(objectiveChangeWords(worth, "$/h"),
                 "The cost falls by 15 $/h once settled; in one interval, under step limits, it falls by 6 $/h.");
    }

    void aCvsStepDoesToo() {
        Controller controller = stepper();
        controller.mvs[0].maxStep = infinity;
        controller.cvs[0].maxStep = 1;
        const ObjectiveChange worth = worthOf(controller, {{Field::High, first}, 50.0});
        QCOMPARE(worth.stepped, -3.0);
        QCOMPARE(worth.settled, -60.0);
    }

    void aStepThatDoesNotBindIsNotMentioned() {
        QCOMPARE(objectiveChangeWords(worthOf(stepper(), {{Field::High, first}, 1.0}), "$/h"),
                 "The cost falls by 3 $/h.");
    }

    void aLargerStepIsWorthNothingOnceSettled() {
        Controller controller = stepper();
        controller.mvs[0].high = 9;
        const ObjectiveChange worth = worthOf(controller, {{Field::MaxStep, first}, 4.0});
        QCOMPARE(worth.stepped, -6.0);
        QCOMPARE(worth.settled, 0.0);
    }

    void whatOnlyAStepBoundsKeepsItsSteppedFigure() {
        Controller controller = stepper();
        controller.cvs[0].high = infinity;
        const ObjectiveChange worth = worthOf(controller, {{Field::High, first}});
        QVERIFY(worth.unbounded && !worth.differs());
        QCOMPARE(worth.best(), -6.0);
        QVERIFY(objectiveChangeWords(worth, "").find("unbounded") != std::string::npos);
    }

    void settledIsWhereRepeatedStepsLead() {
        for (unsigned seed = 0; seed < 30; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            Controller controller = makeController({-dice.between(1, 3), -dice.between(1, 3)},
                                                   {{dice.between(0.5, 2), dice.between(0.5, 2)}});
            for (Mv& mv : controller.mvs) {
                mv.low = -dice.between(1, 9);
                mv.high = dice.between(1, 9);
                mv.maxStep = dice.between(0.2, 1);
            }
            controller.cvs[0].high = 1;
            const auto costOfFollowing = [](Controller plant) {
                double cost = 0;
                for (int interval = 0; interval < 300; ++interval) {
                    const Explanation answer = explain(plant);
                    cost += answer.objective;
                    plant.mvs[0].value = answer.mvTargets[0];
                    plant.mvs[1].value = answer.mvTargets[1];
                    plant.cvs[0].prediction = answer.cvTargets[0];
                }
                return cost;
            };
            Controller relieved = controller;
            relieved.cvs[0].high = 6;
            COMPARE_WITHIN(worthOf(controller, {{Field::High, {Kind::Cv, 0}}, 6.0}).settled,
                           costOfFollowing(relieved) - costOfFollowing(controller), 1e-6);
        }
    }

    void anUndoneClampIsCostedOverItsPeriod() {
        // For one hour of two the limit is 4 lower and the MV sits there. The step is a column of the history.
        Controller model = stepper();
        model.mvs[0].maxStep = infinity;
        const std::vector<double> level = stretches({{30, 10}, {60, 6}, {30, 10}});
        const Scenario replay = scenarioOf(model, tagsOf({{"MV1.high", level},
                                                          {"MV1.value", level},
                                                          {"CV1.prediction", level},
                                                          {"MV1.max_step", stretches({{120, 1}})}}));
        const PeriodChange worth =
            worthOfPeriod(replay, {{SettingChange::undoing({Field::High, first}, historyStart + 30 * oneMinute)}});
        QCOMPARE(worth.compared, 120);
        QCOMPARE(worth.mean.stepped, -1.5);
        QCOMPARE(worth.mean.settled, -6.0);
        const QString words = QString::fromStdString(objectiveChangeWords(worth, oneMinute, "$/h"));
        QVERIFY2(words.contains("falls by $12, or 6 $/h on average.") && !words.contains("1.5 $/h"), qPrintable(words));
    }

    void intervalsThatDoNotSettleAreCounted() {
        const Scenario replay = scenarioOf(stepper(), tagsOf({{"CV1.in_service", stretches({{30, 1}, {10, 0}})}}));
        const PeriodChange worth = worthOfPeriod(replay, {{{{Field::High, first}}}});
        QCOMPARE(worth.unbounded, 10);
        QCOMPARE(worth.mean.settled, (30 * -60.0 + 10 * -6.0) / 40);
        QVERIFY(objectiveChangeWords(worth, oneMinute, "").find("For 10 min one interval's figure") !=
                std::string::npos);
    }

    void aSweepSaysWhereOneIntervalDiffers() {
        Progress progress;
        const SettledSweep wide = settledSweep(stepper(), first, Field::High, {-1, 5}, progress);
        QCOMPARE(wide.settled.segments.back().objectiveTo, -15.0);
        QCOMPARE(wide.stepped.segments.back().objectiveTo, -6.0);
        QVERIFY(settlingWords(wide, "$/h").starts_with("From 0 to 5: The cost falls by 15 $/h once settled"));
        QCOMPARE(settlingWords(settledSweep(stepper(), first, Field::High, {-1, 1.5}, progress), ""), "");
        QCOMPARE(settlingWords(settledSweep(stepper(), first, Field::MaxStep, {1, 5}, progress), ""), "");
    }
};

SHADOWPAIR_SUITE(SettlingTest);

} // namespace shadowpair::test

#include "settling_test.moc"
