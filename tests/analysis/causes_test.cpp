#include "core/present/explore/cause_words.h"
#include "tests/support/checks.h"
#include "tests/support/histories.h"

namespace shadowpair::test {
namespace {

Causes causesOf(const Scenario& scenario, int from = 0, int to = 1) {
    Progress progress(1);
    return findCauses(scenario, findEdits(*scenario.history), from, to, progress);
}

std::map<std::string, double> effectsOn(const Causes& causes, int mv) {
    std::map<std::string, double> effects;
    for (const Effect& effect : causes.mvs[mv].effects)
        effects[causes.causes[effect.cause].input] = effect.amount;
    return effects;
}

/// Two rows, with every input that a history can hold.
Columns columnsBetween(const Controller& a, const Controller& b) {
    Columns columns;
    for (const VariableRef ref : a.variables())
        for (const Field field :
             {Field::Value, Field::Prediction, Field::Low, Field::High, Field::Cost, Field::InService})
            for (const Controller* controller : {&a, &b}) {
                const FieldValue value = getField(*controller, ref, field);
                const std::string name = a.variable(ref).name + "." + std::string(fieldKey(field));
                if (const auto* number = std::get_if<double>(&value))
                    columns[name].push_back(*number);
                if (const auto* flag = std::get_if<bool>(&value))
                    columns[name].push_back(*flag ? 1 : 0);
            }
    return columns;
}

Controller drifted(Controller controller, Dice& dice) {
    const auto shift = [&](auto& variable) {
        const double by = dice.chance(0.4) ? dice.between(-2, 2) : 0;
        variable.low += by;
        variable.high += by;
        variable.inService = variable.inService != dice.chance(0.08);
    };
    for (Mv& mv : controller.mvs) {
        shift(mv);
        mv.value += dice.between(-2, 2);
        mv.cost += dice.chance(0.2) ? dice.between(-2, 2) : 0;
    }
    for (Cv& cv : controller.cvs) {
        shift(cv);
        cv.prediction += dice.between(-3, 3);
    }
    return controller;
}

/// Reflux holds the pressure drop until it runs out of room, and then feed is cut.
Controller columnController() {
    Controller model = makeController({-10, 1}, {{1, -1}});
    model.rename({Kind::Mv, 0}, "Feed");
    model.rename({Kind::Mv, 1}, "Reflux");
    model.rename({Kind::Cv, 0}, "Column dP");
    model.mvs[0].unit = "MBPD";
    model.mvs[0].value = model.mvs[0].high = 50;
    model.mvs[1].value = 40.1;
    model.mvs[1].high = 42;
    model.cvs[0].prediction = model.cvs[0].high = 25;
    return model;
}

} // namespace

class CausesTest : public QObject {
    Q_OBJECT

private slots:
    void aLimitEditReadsAsAStory() {
        const Scenario scenario =
            scenarioOf(columnController(), tagsOf({{"Reflux.high", stretches({{130, 42}, {9, 38}})}}));
        const Causes causes = causesOf(scenario, 100, 135);
        QCOMPARE(joined(storyOfChange(causes, 0, scenario), " "),
                 "At 02:10 the high limit of Reflux was lowered from 42 to 38. Reflux ran into that limit, so Feed "
                 "took over "
                 "control of Column dP and fell by 2.1 MBPD.");
        QCOMPARE(count(causes.steps), 1);
        QCOMPARE(causes.causes[causes.mvs[0].effects.at(0).cause].edits.at(0).interval, 130);
        COMPARE_WITHIN(effectsOn(causesOf(scenario, 135, 100), 0).at("Reflux.high"), 2.1, 1e-9);
    }

    void aChainOfHandOversIsToldLinkByLink() {
        // Each MV dearer than the last, and each with room for 1.
        Controller model = makeController({1, 2, 3, 4}, {{1, 1, 1, 1}});
        for (Mv& mv : model.mvs) {
            mv.low = 0;
            mv.high = 1;
        }
        const Scenario scenario = scenarioOf(model, tagsOf({{"CV1.low", {0.5, 3.5}}}));
        const std::vector<std::string> story = storyOfChange(causesOf(scenario), 3, scenario);
        QCOMPARE(joined({story.begin() + 1, story.end()}, " "),
                 "MV1 reached its high limit, so at first MV2 took over control of CV1. "
                 "MV2 reached its high limit, so next MV3 took over control of CV1. "
                 "MV3 reached its high limit, so MV4 took over control of CV1 and rose by 0.5. "
                 "The order of these steps comes from the model, and not from the record.");
        const std::vector<std::string> spent = storyOfChange(causesOf(scenario), 1, scenario);
        QCOMPARE(joined({spent.begin() + 1, spent.end()}, " "),
                 "MV1 reached its high limit, so at first MV2 took over control of CV1. "
                 "MV2 reached its high limit. MV2 rose by 1. "
                 "The order of these steps comes from the model, and not from the record.");
    }

    void aFeedforwardIsNamedOnlyIfItAccountsForTheDisturbance() {
        Controller model = columnController();
        model.ffs.emplace_back().name = "Ambient";
        model.ffGains = Matrix(1, 1);
        model.ffGains(0, 0) = 0.5;
        const auto firstSentence = [&](double ambient) {
            const Scenario scenario =
                scenarioOf(model, tagsOf({{"Column dP.prediction", {25, 26}}, {"Ambient.value", {20, ambient}}}));
            return storyOfChange(causesOf(scenario), 1, scenario).front();
        };
        QCOMPARE(firstSentence(21.8), "A disturbance pushed Column dP up by 1, mostly as the feedforward Ambient rose "
                                      "by 1.8, which by its gain gives 0.9.");
        for (const double ambient : {18.0, 20.0, 20.5, 30.0})
            QCOMPARE(firstSentence(ambient), "A disturbance pushed Column dP up by 1.");
    }

    void aPlantedCauseGetsItAll() {
        struct Planted {
            const char* column;
            double before, after;
            const char* input;
            int mv;
            double effect;
        };
        for (const Planted& planted : std::to_array<Planted>({
                 {"Feed.high", 50, 47, "Feed.high", 1, -3},
                 {"Reflux.high", 1e30, 38, "Reflux.high", 0, -2.1},
                 {"Column dP.high", 25, 20, "Column dP.high", 0, -3.1},
                 {"Column dP.prediction", 25, 30, "Column dP.disturbance", 1, 1.9},
                 {"Feed.cost", -10, -0.5, "Feed.cost", 0, -10},
                 {"Column dP.in_service", 1, 0, "Column dP.in_service", 1, -10.1},
                 {"Reflux.in_service", 0, 1, "Reflux.in_service", 0, 1},
                 {"Column dP:Reflux.gain_multiplier", 1, 2, "Column dP:Reflux.gain_multiplier", 1, -0.5},
             })) {
            Controller model = columnController();
            model.mvs[0].low = 40;
            model.mvs[1].low = 30;
            model.cvs[0].prediction += planted.before <= 1 && planted.after >= 1 ? 1 : 0; // so that Reflux has to move
            const Causes causes =
                causesOf(scenarioOf(model, tagsOf({{planted.column, {planted.before, planted.after}}})));
            const auto effects = effectsOn(causes, planted.mv);
            QVERIFY2(effects.size() == 1 && effects.contains(planted.input), planted.input);
            COMPARE_WITHIN(effects.at(planted.input), planted.effect, 1e-9);
        }
    }

    void valuesMatterOnlyWhereTheyHoldAnMv() {
        Controller model = columnController();
        const TagSet tags = tagsOf({{"Feed.value", {47.3F, 49.1F}},
                                    {"Reflux.value", {40.1F, 39.7F}},
                                    {"Column dP.prediction", {22.3F, 24.5F}}});
        for (const MvChange& change : causesOf(scenarioOf(model, tags)).mvs)
            QVERIFY(change.effects.empty() && change.before == change.after);
        model.mvs[0].maxStep = 0.5;
        const auto effects = effectsOn(causesOf(scenarioOf(model, tags)), 1);
        QCOMPARE(count(effects), 1);
        COMPARE_WITHIN(effects.at("Feed.value"), 1.8, 1e-5);
    }

    void aCvMayLeaveBeforeItsStandInComes() {
        Controller model = makeController({-1}, {{1}, {1}});
        model.cvs[0].high = 3;
        model.cvs[1].high = 5;
        const Causes causes = causesOf(scenarioOf(
            model,
            tagsOf({{"CV1.in_service", {1, 0}}, {"CV2.in_service", {0, 1}}, {"CV2.prediction", {emptySample, 1}}})));
        QCOMPARE(effectsOn(causes, 0), (std::map<std::string, double>{{"CV1.in_service", 1}}));
    }

    void whatTheModelCannotGiveIsUnexplained() {
        const Scenario scenario = scenarioOf(columnController(),
                                             tagsOf({{"Feed.value", {50, 50}},
                                                     {"Reflux.value", {40, 40}},
                                                     {"Feed.target", {50, 49}},
                                                     {"Reflux.target", {40, 39}},
                                                     {"Column dP.target", {25, 25}}}),
                                             Source::Recorded);
        const Causes causes = causesOf(scenario);
        QCOMPARE(effectsOn(causes, 0), (std::map<std::string, double>{{"unexplained", -1}}));
        QVERIFY(causeWarnings(causes, scenario.model)
                    .back()
                    .starts_with("Replay and the record disagree on Feed and Reflux"));
    }

    void causesSumToTheChangeInAnyUnits() {
        int relaxed = 0;
        for (unsigned seed = 0; seed < 400; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            const Controller a = randomController(dice, {.wholeNumbers = seed % 4 == 0});
            const Controller b = drifted(a, dice);
            const Units units = randomUnits(dice, a);
            const Causes causes = causesOf(scenarioOf(a, tagsOf(columnsBetween(a, b))));
            const Causes other = causesOf(
                scenarioOf(restated(a, units), tagsOf(columnsBetween(restated(a, units), restated(b, units)))));
            const Explanation was = explain(a);
            const Explanation now = explain(b);
            relaxed += now.givenUp.empty() ? 0 : 1;
            for (int mv = 0; mv < count(a.mvs); ++mv) {
                double sum = 0;
                auto restatedEffects = effectsOn(other, mv);
                for (const auto& [input, effect] : effectsOn(causes, mv)) {
                    QVERIFY(input != "unexplained");
                    COMPARE_WITHIN(restatedEffects[input] / units.mvs[mv], effect, 1e-6);
                    sum += effect;
                }
                COMPARE_WITHIN(sum, now.mvTargets[mv] - was.mvTargets[mv], 1e-9);
            }
        }
        QVERIFY(relaxed > 100);
    }

    void aRecordWithoutPredictionsHasTheSameCauses() {
        for (unsigned seed = 0; seed < 150; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            const Controller a = randomController(dice);
            Columns columns = columnsBetween(a, drifted(a, dice));
            columns["CV1:MV1.gain_multiplier"] = {1, 1.5};
            const Causes replayed = causesOf(scenarioOf(a, tagsOf(columns)));
            addTargets(columns, a);
            std::erase_if(columns, [](const auto& column) { return column.first.ends_with(".prediction"); });
            const Causes recorded = causesOf(scenarioOf(a, tagsOf(columns), Source::Recorded));
            for (int mv = 0; mv < count(a.mvs); ++mv) {
                double sum = 0;
                auto expected = effectsOn(replayed, mv);
                for (const auto& [input, effect] : effectsOn(recorded, mv)) {
                    COMPARE_WITHIN(effect, expected[input], 1e-3);
                    sum += effect;
                }
                const std::vector<double>& targets = columns[a.mvs[mv].name + ".target"];
                COMPARE_WITHIN(sum, targets[1] - targets[0], 1e-5);
            }
        }
    }

    void theStoryStaysShortWhenEverythingDrifts() {
        Dice dice(1);
        const Controller a = randomController(dice, {.mvs = 30, .cvs = 63});
        const Scenario scenario = scenarioOf(a, tagsOf(columnsBetween(a, drifted(a, dice))));
        const Causes causes = causesOf(scenario);
        QVERIFY(count(causes.steps) > 20);
        for (int mv = 0; mv < count(a.mvs); ++mv) {
            QVERIFY(count(storyOfChange(causes, mv, scenario)) <= 5);
            QVERIFY(!effectsOn(causes, mv).contains("unexplained"));
        }
    }

    void goingBackInventsNoEdit() {
        const Scenario scenario = scenarioOf(columnController(), tagsOf({{"Reflux.high", {42, 38}}}));
        QCOMPARE(storyOfChange(causesOf(scenario, 1, 0), 0, scenario).at(0),
                 "Going back in time, the high limit of Reflux went from 38 to 42.");
    }
};

SHADOWPAIR_SUITE(CausesTest);

} // namespace shadowpair::test

#include "causes_test.moc"
