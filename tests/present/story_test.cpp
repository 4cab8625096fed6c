#include "core/present/explore/quiz.h"
#include "core/present/explore/story.h"
#include "tests/support/checks.h"
#include "tests/support/histories.h"

namespace shadowpair::test {

class StoryTest : public QObject {
    Q_OBJECT

    static std::string lastSaidOf(const Controller& controller, int mv) {
        const Story story = storyOfVariable({controller, explain(controller)}, {Kind::Mv, mv});
        return story.workings.empty() ? story.sentences.back() : story.workings.back();
    }

    /// The MV holds the CV for an hour, then rests on its own limit for 20 minutes, and then is clamped too low.
    static std::string toldAt(VariableRef variable, int interval, Period period = {0, 100}) {
        Controller model = makeController({-1}, {{1}});
        model.mvs[0].description = "Feed rate";
        model.mvs[0].unit = "t/h";
        model.mvs[0].low = 0;
        model.mvs[0].ideal = {"CV1-HI"};
        model.cvs[0].description = "Column dP";
        model.cvs[0].unit = "kPa";
        model.cvs[0].low = 2;
        model.cvs[0].high = 5;
        Progress progress;
        const auto run =
            runWhole(scenarioOf(model, tagsOf({{"MV1.high", stretches({{60, 9}, {20, 3}, {20, 0}})}})), progress);
        const Tally usual = tally(run->analysis, period, model);
        Solver solver;
        const Story story =
            storyOfVariable(takeSnapshot(run->scenario, interval, solver), variable, {run.get(), interval, &usual});
        return story.title + " | " + story.subtitle + " | " + joined(story.sentences, " ");
    }

private slots:
    void anMvSaysWhatItDoesWhatItShouldAndSinceWhen() {
        QCOMPARE(toldAt({Kind::Mv, 0}, 70),
                 "Feed rate | MV1 | MV1 is at its own high limit of 3 t/h. Its design intent is to hold Column dP "
                 "(CV1) at its high limit. "
                 "It has been on this constraint since 1 Jan 2026 01:00 (10 min). It was on this constraint 20.0% of "
                 "the time; most often (60.0%) it was on design intent.");
    }

    void offIntentRunsOnThroughAnotherLabel() {
        QVERIFY(toldAt({Kind::Mv, 0}, 90)
                    .find("since 1 Jan 2026 01:20 (10 min), and off design intent since 1 Jan 2026 01:00 (30 min).") !=
                std::string::npos);
    }

    void aLimitIsOnlyAsOldAsItsLastEdit() {
        Controller model = makeController({-1}, {{1}});
        Progress progress;
        const auto run = runWhole(scenarioOf(model, tagsOf({{"MV1.high", stretches({{600, 9}, {120, 3}})}})), progress);
        Solver solver;
        const std::string told = joined(
            storyOfVariable(takeSnapshot(run->scenario, 660, solver), {Kind::Mv, 0}, {run.get(), 660}).sentences, " ");
        QVERIFY2(told.find("since at least 1 Jan 2026 00:00") < told.find("since 1 Jan 2026 10:00 (60 min)") &&
                     told.find("since 1 Jan 2026 10:00 (60 min)") != std::string::npos,
                 told.c_str());
    }

    void aChosenPeriodDoesNotPassForTheUsual() {
        QVERIFY(toldAt({Kind::Mv, 0}, 70, {60, 80})
                    .ends_with("It was on this constraint 100% of the chosen period, and 20.0% of the whole history."));
    }

    void theStartOfTheHistoryIsNoOnset() {
        QCOMPARE(toldAt({Kind::Mv, 0}, 30),
                 "Feed rate | MV1 | MV1 holds Column dP (CV1) at its high limit of 5 kPa. That is its design intent. "
                 "It has been on this constraint since at least 1 Jan 2026 00:00 (30 min). It was on this constraint "
                 "60.0% of the time.");
    }

    void aCvSaysWhatIsGivenUpAndWhoShouldHoldIt() {
        QCOMPARE(toldAt({Kind::Cv, 0}, 90), "Column dP | CV1 | The low limit of CV1 (2 kPa, rank 500) is given up by 2 "
                                            "kPa. The design intent is for it to be held at its "
                                            "high "
                                            "limit by Feed rate (MV1). It has been given up since 1 Jan 2026 01:20 (10 "
                                            "min). It was at a limit 60.0% of the time, and "
                                            "given up 20.0%.");
    }

    void theMathematicsStandsApart() {
        const Controller controller = paperController();
        const Story story = storyOfVariable({controller, explain(controller)}, {Kind::Mv, 0});
        QCOMPARE(story.title, "MV1");
        QCOMPARE(count(story.sentences), 1);
        QVERIFY(joined(story.workings, " ").find("shadow price") != std::string::npos);
    }

    void anMvAtRestWouldSaveItsPriceLessItsCost() {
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
        QCOMPARE(lastSaidOf(controller, 1), "MV2 is at its own low limit of 0.");
    }

    void equalPartsOfAPriceAreCalledEqual() {
        Controller controller = makeController({-1, -1}, {{1, 1}, {1, -1}});
        controller.cvs[0].high = 1;
        controller.cvs[1].low = controller.cvs[1].high = 0;
        const auto toldOfCv1 = [&] {
            return storyOfVariable({controller, explain(controller)}, {Kind::Cv, 0}).workings.back();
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
                const std::string told = storyOfVariable(now, {Kind::Mv, pair.mv}).workings.back();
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
        QCOMPARE(storyOfVariable(now, {Kind::Mv, 0}, {.usual = &counts}).sentences.at(1),
                 "It was on this constraint 100% of the time.");
        QCOMPARE(storyOfVariable(now, {Kind::Mv, 0}, {.usual = &counts, .underWhatIf = true}).sentences.at(1),
                 "It was on this constraint 100% of the time under the what-if.");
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
        QCOMPARE(storyOfVariable({controller, explain(controller)}, ff).headline, "");
    }
};

SHADOWPAIR_SUITE(StoryTest);

} // namespace shadowpair::test

#include "story_test.moc"
