#include "core/analysis/health.h"
#include "core/analysis/highlights.h"
#include "tests/support/checks.h"
#include "tests/support/histories.h"

namespace shadowpair::test {

class HighlightsTest : public QObject {
    Q_OBJECT

    /// MV1 rests at its low limit, and MV2, which is cheaper, holds CV1 at its low one.
    static Controller cheapAndDear() {
        Controller model = makeController({2, 1}, {{1, 1}});
        for (Mv& mv : model.mvs) {
            mv.low = 0;
            mv.high = 1;
        }
        model.cvs[0].low = 0.5;
        return model;
    }

private slots:
    void mvsAreOddByTheirIntentOrElseByTheirHabit() {
        Controller model = cheapAndDear();
        const Scenario scenario = scenarioOf(model, tagsOf({{"CV1.low", {0.5, 0.5, 1.5}}}));
        Run run;
        run.analysis = analyseWhole(scenario);
        run.whole = tally(run.analysis, {0, 3}, model);
        const auto oddAt = [&](int interval) {
            return oddMvsOfOutcomes(run, model).at(&run.analysis.outcomeAt(interval) - run.analysis.outcomes.data());
        };
        QVERIFY(!hasIntent(model));
        QCOMPARE(oddAt(0), 0);
        QCOMPARE(oddAt(2), 2);
        model.mvs[1].ideal = {"MV-HI"};
        QCOMPARE(oddAt(0), 1);
        QCOMPARE(oddAt(2), 0);
    }

    void theMvThatMovedMostForItsRangeIsExplained() {
        Controller model = cheapAndDear();
        Causes causes{.mvs = {{.before = 0, .after = 0.2, .label = Label(0, Side::Low)},
                              {.before = 0, .after = 0.5, .label = Label(MvState::AtHigh)}}};
        QCOMPARE(mvWorthExplaining(causes, model), 1);
        model.mvs[1].high = 10;
        QCOMPARE(mvWorthExplaining(causes, model), 0);
        causes.steps.push_back({.mvs = {1}});
        QCOMPARE(mvWorthExplaining(causes, model), 1);
    }

    void aSweepStartsOnWhatIsInPlay() {
        Controller model = cheapAndDear();
        QVERIFY(variableWorthSweeping(explain(model)) == (VariableRef{Kind::Mv, 1}));
        QVERIFY(fieldWorthSweeping(model, explain(model), {Kind::Mv, 0}) == Field::Cost);
        model.cvs[0].low = 3;
        QVERIFY(variableWorthSweeping(explain(model)) == (VariableRef{Kind::Cv, 0}));
        QVERIFY(fieldWorthSweeping(model, explain(model), {Kind::Cv, 0}) == Field::Low);
        QVERIFY(fieldWorthSweeping(model, explain(model), {Kind::Mv, 0}) == Field::High);
    }

    void aShiftIsTheTimeThatChangedLabels() {
        const Scenario scenario = scenarioOf(cheapAndDear(), tagsOf({{"CV1.low", stretches({{5, 0.5}, {3, 1.5}})}}));
        const Analysis analysis = analyseWhole(scenario);
        const Tally early = tally(analysis, {0, 4}, scenario.model);
        const Tally late = tally(analysis, {4, 8}, scenario.model);
        QCOMPARE(shiftBetween(early, late, 0), 75);
        QCOMPARE(shiftBetween(late, early, 0), 75);
        QCOMPARE(shiftBetween(late, late, 0), 0);
    }

    void gainsAreWeighedForTheEye() {
        Controller model = makeController({1, 1, 1}, {{2, 2, 2}, {0.4, 1.9, -1}});
        model.mvs[0].typicalMove = 3;
        model.mvs[1].low = 0;
        model.mvs[1].high = 50;
        const Matrix scaled = gainsPerTypicalMove(model);
        QCOMPARE(scaled(0, 0), 6);
        QCOMPARE(scaled(0, 1), 10);
        QCOMPARE(scaled(0, 2), 2);
        QCOMPARE(rowNearestToOne(model.gains, 0), 0); // 2 is nearer by ratio than 0.4
        QCOMPARE(rowNearestToOne(model.gains, 1), 1);
        QCOMPARE(rowNearestToOne(model.gains, 2), 0);
    }
};

SHADOWPAIR_SUITE(HighlightsTest);

} // namespace shadowpair::test

#include "highlights_test.moc"
