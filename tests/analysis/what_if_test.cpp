#include "core/analysis/review.h"
#include "core/history/scenario.h"
#include "core/present/common/setting_words.h"
#include "core/present/explore/story.h"
#include "core/present/review/comparison_words.h"
#include "tests/support/checks.h"
#include "tests/support/histories.h"

namespace shadowpair::test {

class WhatIfTest : public QObject {
    Q_OBJECT

    Progress m_progress{1};
    Solver m_solver;

    static Controller oneMv() {
        Controller model = makeController({-1}, {{2}});
        model.mvs[0].high = 10;
        model.cvs[0].high = 8;
        return model;
    }

private slots:
    void aRecordGivesTheSameWhatIfsAsItsPredictions() {
        for (unsigned seed = 0; seed < 12; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            const Controller model = randomController(dice);
            Columns columns = wanderingColumns(model, dice, 200);
            columns["CV1:MV1.gain_multiplier"] = stretches({{50, 1}, {150, 1.7}});
            const Case whatIf{
                {{{Field::InService, {Kind::Mv, 1}}, false},
                 {{Field::Cost, {Kind::Mv, 2}}, 0.3},
                 SettingChange::undoing({Field::GainMultiplier, {Kind::Cv, 0}, 0}, historyStart + 50 * oneMinute)}};
            const Analysis expected = analyseWhole(withCase(scenarioOf(model, tagsOf(columns)), whatIf));
            addTargets(columns, model);
            for (const Cv& cv : model.cvs) {
                columns.erase(cv.name + ".prediction");
                columns[cv.name] = stretches({{200, 77}}); // a measurement, which must not stand in
            }
            const Scenario replay = replayOf(scenarioOf(model, tagsOf(columns), Source::Recorded));
            const Analysis worked = analyseWhole(withCase(replay, whatIf));
            QVERIFY(!replay.history->measurementsStandIn && compare(worked, expected).disagreements.empty());
            for (int interval = 0; interval < 200; ++interval)
                if (worked.outcomeAt(interval).analysed())
                    COMPARE_WITHIN(worked.objectives[interval], expected.objectives[interval], 1e-3);
            QVERIFY(compare(worked, expected).compared > 50);
        }
    }

    void targetsStandInForValuesAndBadOnesAreNamed() {
        const Scenario recorded =
            scenarioOf(oneMv(), tagsOf({{"MV1.target", {3, emptySample, 3}}, {"CV1.target", {8, 8, emptySample}}}),
                       Source::Recorded);
        const Scenario scenario = withCase(replayOf(recorded), {{{{Field::High, {Kind::Cv, 0}}, 12.0}}});
        QCOMPARE(takeSnapshot(scenario, 0, m_solver).explanation.mvTargets.at(0), 5.0);
        QCOMPARE(takeSnapshot(scenario, 1, m_solver).obstacle.value_or(Obstacle()).tag, "MV1.target");
        QCOMPARE(takeSnapshot(scenario, 2, m_solver).obstacle.value_or(Obstacle()).tag, "CV1.target");
        QVERIFY_THROWS_EXCEPTION(
            InputError,
            replayOf(scenarioOf(oneMv(), tagsOf({{"MV1.status", {0}}, {"CV1.status", {1}}}), Source::Recorded)));
    }

    void anUndoneEditLastsUntilTheNext() {
        const auto texts = std::make_shared<SampleTexts>();
        const double bad = texts->sampleOf("I/O Timeout");
        const Scenario actual = scenarioOf(oneMv(), tagsOf({{"MV1.high", {3, 2, bad, 2, 1, 2}}}, texts));
        const Signal high{Field::High, {Kind::Mv, 0}};
        const auto samplesWithout = [&](const std::vector<int>& minutes) {
            Case whatIf;
            for (const int minute : minutes)
                whatIf.set(SettingChange::undoing(high, historyStart + minute * oneMinute));
            const Scenario scenario = withCase(actual, whatIf);
            std::string text;
            IntervalReader reader(scenario);
            for (int interval = 0; interval < scenario.history->size(); ++interval) {
                reader.seek(interval);
                text += formatNumber(reader.controller().mvs[0].high);
            }
            return text;
        };
        QCOMPARE(samplesWithout({1}), "333312");
        QCOMPARE(samplesWithout({4, 1}), "333332");
        QCOMPARE(samplesWithout({4, 5}), "32?222");
        QCOMPARE(samplesWithout({}), "32?212");
    }

    void aSettingIsOverriddenOnce() {
        Case whatIf;
        whatIf.set({{Field::High, {Kind::Mv, 0}}, 4.0});
        whatIf.set({{Field::High, {Kind::Mv, 0}}, {}});
        QCOMPARE(joined(whatIfWords(whatIf, oneMv(), nullptr), ";"), "MV1 high = none");
        whatIf.unset({Field::High, {Kind::Mv, 0}});
        QVERIFY(whatIf.empty());
    }

    void aReviewComparesSourcesOnlyWhereTheyAreIndependent() {
        Columns columns{{"MV1.value", {0, 0}}, {"MV1.high", {10, 3}}, {"CV1.prediction", {0, 0}}};
        addTargets(columns, oneMv());
        const auto review = [&] {
            return reviewHistory(oneMv(), scenarioOf(oneMv(), tagsOf(columns)).history, {}, m_progress);
        };
        QVERIFY(review().actual->scenario.source == Source::Recorded);
        QCOMPARE(review().agreement.value_or(Agreement()).agreed, 2);
        QCOMPARE(count(review().edits), 1);
        QCOMPARE(review().actual->whole.countOf(0, Label(MvState::AtHigh)), 1);
        columns.erase("CV1.prediction");
        QVERIFY(!review().agreement);

        Controller other = oneMv();
        other.mvs[0].unit = "t/h";
        QVERIFY(sameAnswers(oneMv(), other));
        other.mvs[0].cost = 2;
        QVERIFY(!sameAnswers(oneMv(), other) && sameVariables(oneMv(), other));
        other.add(Kind::Ff, "Ambient");
        QVERIFY(!sameVariables(oneMv(), other));
    }

    void storiesTellPairsAndDifferences() {
        const Scenario paper{paperController()};
        const Snapshot now = takeSnapshot(paper, 0, m_solver);
        const Story story = storyOfVariable(now, {Kind::Mv, 0});
        QVERIFY(story.sentences.at(0).starts_with("MV1 holds CV1 at its high limit"));
        COMPARE_WITHIN(story.contributions.at(0).amount + story.contributions.at(1).amount, -56.22, 0.01);
        const Snapshot then = takeSnapshot(withCase(paper, {{{{Field::Cost, {Kind::Mv, 1}}, -0.05}}}), 0, m_solver);
        QCOMPARE(differences(now, then, now.controller).at(0), "MV1: CV1-HI → CV2-LO");
        QVERIFY(differences(now, now, now.controller).empty());
    }

    void everyVariableOfEveryIntervalHasAStory() {
        for (unsigned seed = 0; seed < 20; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            const Controller model = randomController(dice);
            Columns columns = wanderingColumns(model, dice, 10);
            addTargets(columns, model);
            columns["MV1.target"][3] += 0.1; // often unresolved
            std::erase_if(columns,
                          [&](const auto& column) { return seed % 2 == 0 && column.first.ends_with(".value"); });
            const auto run = runWhole(scenarioOf(model, tagsOf(columns), Source::Recorded), m_progress);
            for (int interval = 0; interval < 10; ++interval) {
                const Snapshot snapshot = takeSnapshot(run->scenario, interval, m_solver);
                std::string text = joined(storyOfInterval(snapshot).sentences, " ");
                for (const VariableRef ref : model.variables()) {
                    const Story story = storyOfVariable(snapshot, ref, {run.get(), interval, &run->whole});
                    QVERIFY(!story.sentences.empty());
                    text += story.headline + story.contributionsTitle + joined(story.sentences, " ") +
                            joined(story.workings, " ");
                }
                QVERIFY2(text.find('?') == std::string::npos, text.c_str());
            }
        }
    }
};

SHADOWPAIR_SUITE(WhatIfTest);

} // namespace shadowpair::test

#include "what_if_test.moc"
