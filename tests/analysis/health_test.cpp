#include "core/present/explore/blocker_words.h"
#include "core/present/explore/health_words.h"
#include "core/present/review/cautions.h"
#include "tests/support/checks.h"
#include "tests/support/histories.h"

namespace shadowpair::test {

class HealthTest : public QObject {
    Q_OBJECT

    Progress m_progress{1};

    static std::vector<Blocker> blockersIn(const Controller& controller, int giveUp) {
        const Snapshot snapshot{controller, explain(controller)};
        return blockersOf(snapshot, snapshot.explanation.givenUp.at(giveUp));
    }

    /// How much a give-up shrinks for each unit of room in one setting; 0 if it has no such setting.
    static double reliefOf(Controller controller, const GiveUp& lost, VariableRef ref, Field field) {
        constexpr double room = 1e-6;
        FieldValue value = getField(controller, ref, field);
        if (ref.kind == Kind::Cv && controller.cvs[ref.index].ramp && field != Field::MaxStep && value == FieldValue())
            value = 0.0;
        if (!std::holds_alternative<double>(value))
            return 0;
        setField(controller, ref, field, std::get<double>(value) + (field == Field::Low ? -room : room));
        const auto after = explain(controller).givenUp;
        return (lost.amount - std::ranges::find(after, lost.cv, &GiveUp::cv)->amount) / room;
    }

private slots:
    void reliefsMatchFiniteDifferencesInAnyUnits() {
        int checked = 0;
        for (unsigned seed = 0; seed < 150; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            const Controller controller = randomController(dice);
            const Controller other = restated(controller, randomUnits(dice, controller));
            const auto givenUp = explain(controller).givenUp;
            for (int i = 0; i < count(givenUp); ++i) {
                const auto blockers = blockersIn(controller, i);
                QVERIFY(std::ranges::equal(blockers, blockersIn(other, i), {}, &Blocker::variable, &Blocker::variable));
                for (const Blocker& blocker : blockers)
                    if (blocker.field != Field::InService && blocker.relief > 0) {
                        COMPARE_WITHIN(
                            reliefOf(controller, givenUp[i], blocker.variable, blocker.field.value_or(Field::Name)),
                            blocker.relief, 1e-5 * (1 + blocker.relief));
                        ++checked;
                    }
                for (int mv = 0; mv < count(controller.mvs); ++mv)
                    if (std::ranges::count(blockers, VariableRef{Kind::Mv, mv}, &Blocker::variable) == 0)
                        for (const Field field : {Field::Low, Field::High})
                            QVERIFY(reliefOf(controller, givenUp[i], {Kind::Mv, mv}, field) < 1e-5);
            }
        }
        QVERIFY(checked > 200);
    }

    void aMoreImportantGiveUpCanBeTheOnlyBlocker() {
        Controller controller = makeController({1, 1}, {{1, -1}, {1, 0}});
        controller.mvs[0].low = -1;
        controller.mvs[1].inService = false;
        controller.cvs[0].high = -2;
        controller.cvs[0].rankHigh = 10;
        controller.cvs[1].low = 5;
        QCOMPARE(blockerWords(blockersIn(controller, 0).at(0), controller), "MV1 at its low limit of -1");
        QCOMPARE(blockerWords(blockersIn(controller, 0).at(1), controller), "MV2 out of service");
        QCOMPARE(count(blockersIn(controller, 1)), 1);
        QCOMPARE(blockerWords(blockersIn(controller, 1).at(0), controller),
                 "CV1 already past its high limit of -2 (rank 10)");
    }

    void relativeGainsIgnoreATransform() {
        Controller controller = makeController({-2, -3}, {{1, 1}, {1, 2}});
        controller.cvs[0].high = controller.cvs[1].high = 1;
        setField(controller, {Kind::Cv, 1}, Field::Transform, std::string("[[0, 0], [1, 3]]"));
        const Matrix gains = relativeGains(controller, explain(controller));
        COMPARE_WITHIN(gains(0, 0), 2, 1e-12);
        COMPARE_WITHIN(gains(0, 1), -1, 1e-12);
    }

    void theConditionNumberIgnoresUnits() {
        Controller controller = makeController({-2, -2.001}, {{1, 1}, {1, 1.001}});
        controller.cvs[0].high = controller.cvs[1].high = 1;
        const Explanation explanation = explain(controller);
        COMPARE_WITHIN(explanation.condition, std::pow(std::sqrt(1001) + std::sqrt(1000), 2), 1e-5);
        QVERIFY(warningsAbout(Snapshot{controller, explanation}).back().starts_with("Ill-conditioned"));
        COMPARE_WITHIN(relativeGains(controller, explanation)(0, 1), -1000, 1e-6);
        for (unsigned seed = 0; seed < 100; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            const Controller random = randomController(dice, {.mvs = 12, .cvs = 20});
            const double condition = explain(random).condition;
            COMPARE_WITHIN(explain(restated(random, randomUnits(dice, random))).condition, condition, 1e-6 * condition);
        }
    }

    void activeBlocksComeFirstAndExactOnesAreNoFault() {
        Controller model = makeController({-2, -2.05}, {{1, 1}, {1, 1.05}, {3, 3.003}, {0.1, 0.1}});
        model.cvs[0].high = model.cvs[1].high = 1;
        const Analysis analysis = analyseWhole(scenarioOf(model, tagsOf({{"MV1.high", {9, 9, 0.5, 9}}})));
        const Health health = checkHealth(model, &analysis, nullptr, m_progress);
        QCOMPARE(health.blockCount, 5);
        QCOMPARE(health.blocks[0].cvs, (std::array{0, 1}));
        QCOMPARE(health.blocks[0].activeIntervals, 3);
        COMPARE_WITHIN(health.blocks[0].relativeGain, 21, 1e-9);
        COMPARE_WITHIN(health.blocks[1].relativeGain, 1001, 1e-6);
        Progress cancelled;
        cancelled.cancel();
        QVERIFY_THROWS_EXCEPTION(Cancelled, checkHealth(model, nullptr, nullptr, cancelled));
    }

    void blocksMatchACountOfAllInAnyUnits() {
        Dice dice(3);
        Controller model = randomController(dice, {.mvs = 12, .cvs = 20});
        std::ranges::generate(model.gains.cells(), [&] { return dice.between(-1, 2); });
        int expected = 0;
        for (int cvs = 0; cvs < 20 * 20; ++cvs)
            for (int mvs = 0; mvs < 12 * 12; ++mvs) {
                const double along = model.gains(cvs / 20, mvs / 12) * model.gains(cvs % 20, mvs % 12);
                const double across = model.gains(cvs / 20, mvs % 12) * model.gains(cvs % 20, mvs / 12);
                expected += cvs / 20 < cvs % 20 && mvs / 12 != mvs % 12 && along / (along - across) >= nearlyCollinear;
            }
        const Health health = checkHealth(restated(model, randomUnits(dice, model)), nullptr, nullptr, m_progress);
        QCOMPARE(health.blockCount, expected);
        QCOMPARE(count(health.blocks), mostBlocksListed);
    }

    void idleVariablesAndUnknownLabelsAreFound() {
        Controller model = makeController({0, 1}, {{1, 0}, {0, 0}});
        model.mvs[1].ideal = {"CV1-HI", "CV9-HI"};
        const auto findings = checkHealth(model, nullptr, nullptr, m_progress).findings;
        QCOMPARE(count(findings), 4);
        QVERIFY(findingWords(findings[0], model).starts_with("MV1 has no cost") &&
                findingWords(findings[1], model) == "MV2 moves no CV.");
        QVERIFY(findingWords(findings[2], model).find("CV9-HI") != std::string::npos &&
                findingWords(findings[3], model).starts_with("CV2"));
    }

    void doubtsHaveTheirKinds() {
        const auto kindsAt = [](double margin, Preference preference) {
            std::vector<DoubtKind> kinds;
            const Pair pair{.preference = preference, .margin = margin, .runnerUpMv = 1};
            for (const Doubt& doubt : doubtsAbout(pair, paperController()))
                kinds.push_back(doubt.kind);
            return kinds;
        };
        QVERIFY(kindsAt(0, Preference::FirstChoice) == std::vector{DoubtKind::Tie});
        QVERIFY(kindsAt(0.04, Preference::Opposing) == (std::vector{DoubtKind::NearTie, DoubtKind::Opposing}));
        QVERIFY(kindsAt(0.06, Preference::NextBest).empty());
    }

    void aCostFromTheHistoryIsACost() {
        Controller model = makeController({0}, {{1}});
        model.cvs[0].high = 1;
        const Scenario scenario = scenarioOf(model, tagsOf({{"MV1.cost", {-1}}}));
        const Analysis analysis = analyseWhole(scenario);
        Solver solver;
        const Explanation now = takeSnapshot(scenario, 0, solver).explanation;
        QVERIFY(checkHealth(model, &analysis, &now, m_progress).findings.empty());
    }
};

SHADOWPAIR_SUITE(HealthTest);

} // namespace shadowpair::test

#include "health_test.moc"
