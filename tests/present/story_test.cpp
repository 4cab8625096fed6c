#include "core/present/quiz.h"
#include "core/present/story.h"
#include "tests/support/checks.h"
#include "tests/support/histories.h"

namespace shadowpair::test {

class StoryTest : public QObject {
    Q_OBJECT

    static std::string lastSaidOf(const Controller& controller, int mv) {
        return storyOfVariable({controller, explain(controller)}, {Kind::Mv, mv}, nullptr).sentences.back();
    }

private slots:
    void roomForAnMvAtRestIsWorthItsPriceLessItsCost() {
        // Each unit of MV2 lets MV1 earn 3 more.
        Controller controller = makeController({-3, 1}, {{1, -1}});
        controller.cvs[0].high = 1;
        controller.mvs[1].minMove = true;
        controller.mvs[1].high = 0;
        QCOMPARE(lastSaidOf(controller, 1), "If it could go higher, the cost would fall by 2 per unit.");
        controller.mvs[1].high = 1;
        QCOMPARE(lastSaidOf(controller, 1), "If it could go higher, the cost would fall by 2 per unit.");
        controller.mvs[1].low = 0;
        controller.mvs[1].cost = 5;
        QCOMPARE(lastSaidOf(controller, 1), "MV2 is at its own low limit.");
    }

    void equalPartsOfAPriceAreCalledEqual() {
        Controller controller = makeController({-1, -1}, {{1, 1}, {1, -1}});
        controller.cvs[0].high = 1;
        controller.cvs[1].low = controller.cvs[1].high = 0;
        const auto toldOfCv1 = [&] {
            return storyOfVariable({controller, explain(controller)}, {Kind::Cv, 0}, nullptr).sentences.back();
        };
        const auto options = [&] {
            return count(makeQuiz(Topic::Contributor, {Kind::Cv, 0}, {controller}, {}, {}, {}).options);
        };
        QCOMPARE(toldOfCv1(), "MV2 makes up as much of the shadow price of CV1 as any other MV.");
        QCOMPARE(options(), 1);
        controller.gains(1, 0) = 2;
        QCOMPARE(toldOfCv1(), "MV2 makes up more of the shadow price of CV1 than any other MV.");
        QCOMPARE(options(), 2);
    }

    void onlyTheSecondInLineIsCalledNextBest() {
        std::set<int> places;
        for (unsigned seed = 0; seed < 100; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            const Controller controller = randomController(dice, {.mvs = 10, .cvs = 20, .features = false});
            const Snapshot now{controller, explain(controller)};
            const Pairing& pairing = now.explanation.pairing;
            for (const Pair& pair : now.explanation.pairs) {
                if (pair.preference != Preference::NextBest || !pair.margin)
                    continue;
                const auto column = static_cast<int>(std::ranges::find(pairing.cvs, pair.cv) - pairing.cvs.begin());
                const auto ahead = std::ranges::count_if(firstIndices(count(pairing.mvs)), [&](int row) {
                    return pairing.normalised(row, column) < pair.penalty - 1e-9;
                });
                places.insert(static_cast<int>(ahead));
                const std::string told = storyOfVariable(now, {Kind::Mv, pair.mv}, nullptr).sentences.back();
                QVERIFY2(ahead == 1 ? told.find("next best") != std::string::npos
                                    : told.starts_with(std::to_string(ahead) + " MVs count for more"),
                         told.c_str());
            }
        }
        QVERIFY(places.contains(1) && places.contains(2));
    }

    void aWhatIfsSharesDoNotPassForWhatHappened() {
        const Scenario scenario = scenarioOf(paperController(), tagsOf({{"CV1.prediction", {0, 0}}}));
        const Tally counts = tally(analyseWhole(scenario), {0, 2}, scenario.model);
        const Snapshot now{scenario.model, explain(scenario.model)};
        QCOMPARE(storyOfVariable(now, {Kind::Mv, 0}, &counts).sentences.at(1), "Seen 100% of the time.");
        QCOMPARE(storyUnderWhatIf(now, {Kind::Mv, 0}, counts).sentences.at(1),
                 "Seen 100% of the time under the what-if.");
    }

    void theLatestEditLeadsWhatStandsInTheWay() {
        Controller model = makeController({1, 1}, {{1, 1}});
        model.cvs[0].low = 3;
        const Scenario scenario = scenarioOf(model, tagsOf({{"MV1.high", {3, 1, 1}}, {"MV2.high", {2, 2, 1}}}));
        const Quiz quiz = makeQuiz(Topic::Blockers, {Kind::Cv, 0}, scenario, findEdits(*scenario.history), {}, {2});
        QCOMPARE(quiz.reasons.at(1), "In the way: MV2 at its high limit of 1 and MV1 at its high limit of 1.");
        QCOMPARE(quiz.reasons.at(2), "The latest edit among these: MV2 high limit lowered from 2 to 1.");
    }

    void anFfWithABadSampleHasNoHeadline() {
        Controller controller = paperController();
        const VariableRef ff = controller.add(Kind::Ff, "Ambient");
        controller.ffs[0].value = unknown;
        QCOMPARE(storyOfVariable({controller, explain(controller)}, ff, nullptr).headline, "");
    }
};

SHADOWPAIR_SUITE(StoryTest);

} // namespace shadowpair::test

#include "story_test.moc"
