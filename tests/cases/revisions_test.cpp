#include "core/analysis/causes.h"
#include "core/analysis/constraints.h"
#include "core/analysis/diagnosis.h"
#include "core/analysis/findings.h"
#include "core/analysis/health.h"
#include "core/analysis/kpis.h"
#include "core/present/common/words.h"
#include "core/present/explore/case_tables.h"
#include "core/present/explore/cause_words.h"
#include "core/present/review/diagnosis_words.h"
#include "tests/money/two_feeds.h"
#include "tests/support/checks.h"
#include "tests/support/planted_plant.h"
#include "tests/support/sites.h"

namespace shadowpair::test {

class RevisionsTest : public QObject {
    Q_OBJECT

    static Controller revised(Controller model, Controller later, int minute) {
        addRevision(model, {historyStart + minute * oneMinute, "new.json", std::move(later)});
        return model;
    }

    /// From minute 60 the second feed takes twice the capacity, and so has 2.5 in place of 5.
    static Controller feedsWithRevisedGain() {
        Controller later = twoFeeds();
        later.gains(0, 1) = 2;
        return revised(twoFeeds(), later, 60);
    }

    static std::vector<double> targetsAt(const Scenario& scenario, int interval) {
        Solver solver;
        return takeSnapshot(scenario, interval, solver).explanation.mvTargets;
    }

    Progress m_progress;

private slots:
    void aPlantedRevisionWithAGainThatWasZeroFitsOnBothSides() {
        for (const unsigned seed : {1U, 2U, 3U}) {
            const SeedNote note(seed);
            const PlantedPlant plant = plantVertex(seed, Structure::Train);
            const int rows = count(plant.record.begin()->second);
            // The last MV sits at its limit, so a small new gain from it leaves the planted vertex optimal.
            const int mv = count(plant.model.mvs) - 1;
            const int cv = std::ranges::min(firstIndices(count(plant.model.cvs)), {},
                                            [&](int row) { return std::abs(plant.model.gains(row, mv)); });
            QCOMPARE(plant.model.gains(cv, mv), 0);
            Controller later = plant.model;
            later.gains(cv, mv) = 0.05;
            Columns record = plant.record;
            const std::string& moved = later.mvs[mv].name;
            // The MV trails its target, so that its gains show. The predictions keep every target where it was.
            for (int row = 0; row < rows; ++row) {
                const double lag = 1 + 0.5 * std::sin(row / 9.0);
                record.at(moved + ".value")[row] -= lag;
                for (int each = 0; each < count(later.cvs); ++each)
                    record.at(later.cvs[each].name + ".prediction")[row] -= plant.model.gains(each, mv) * lag;
            }
            for (int row = rows / 2; row < rows; ++row)
                record.at(later.cvs[cv].name + ".prediction")[row] -=
                    0.05 * (record.at(moved + ".target")[row] - record.at(moved + ".value")[row]);
            const Diagnosis followed =
                diagnose(autoScenario(revised(plant.model, later, rows / 2), tagsOf(record)), m_progress);
            QCOMPARE(followed.fit.percent(), 100);
            QVERIFY(followed.suspects.empty());
            for (const Controller& alone : {plant.model, later})
                QVERIFY(fitOf(autoScenario(alone, tagsOf(record)), m_progress).percent() < 90);
        }
    }

    void aRevisionThatIsNotOnFileIsFoundFromItsTimeOn() {
        const PlantedPlant plant = plantVertex(1, Structure::Train);
        const int rows = count(plant.record.begin()->second);
        const int mv = count(plant.model.mvs) - 1;
        const std::string& moved = plant.model.mvs[mv].name;
        // Three CVs take a gain from the last MV, which trails its target. So many wrong rows could pass for bad
        // timing.
        Columns record = plant.record;
        for (int row = 0; row < rows; ++row) {
            const double lag = 1 + 0.5 * std::sin(row / 9.0);
            record.at(moved + ".value")[row] -= lag;
            for (int cv = 0; cv < count(plant.model.cvs); ++cv)
                record.at(plant.model.cvs[cv].name + ".prediction")[row] -=
                    plant.model.gains(cv, mv) * lag +
                    (cv < 3 && row >= rows / 2
                         ? 0.05 * (record.at(moved + ".target")[row] - record.at(moved + ".value")[row])
                         : 0);
        }
        QCOMPARE(plant.model.gains(0, mv), 0);
        const Diagnosis diagnosis = diagnose(autoScenario(plant.model, tagsOf(record)), m_progress);
        QCOMPARE(diagnosis.suspects.size(), 3U);
        for (const Suspect& suspect : diagnosis.suspects) {
            QCOMPARE(suspect.period, (Period{rows / 2, rows}));
            COMPARE_WITHIN(suspect.figures.gains.at(0).second, plant.model.gains(suspect.variable.index, mv) + 0.05,
                           1e-4);
        }
        COMPARE_WITHIN(diagnosis.fit.percent(), 50, 1);
        QCOMPARE(diagnosis.mended.percent(), 100);
    }

    void aMismatchIsWordedAgainstTheRevisionInForce() {
        const Scenario scenario =
            scenarioOf(feedsWithRevisedGain(), tagsOf({{"CV1.prediction", stretches({{120, 0}})}}));
        const InferredSetting mismatch{SuspectKind::Gain, {Kind::Cv, 0}, {60, 120}, {.gains = {{1, 1.0}}}};
        QCOMPARE(suspectWords(mismatch, scenario).title, "CV1: the gain from MV2, times 0.5");
    }

    void aVariableIsNotFaultedForARevisionThatLacksIt() {
        Controller later = makeController({-3, -1, -1}, {{1, 1, 0}, {0, 0, 1}});
        later.cvs[0].high = later.cvs[1].high = 5;
        const Controller model = revised(twoFeeds(), later, 60);
        QVERIFY(checkHealth(model, nullptr, nullptr, m_progress).findings.empty());
        const Scenario scenario = scenarioOf(model, tagsOf({{"CV1.prediction", stretches({{120, 0}})}}));
        const Review review = reviewHistory(model, scenario.history, Source::Replay, m_progress);
        QVERIFY(findingsOf(review, {0, 120}, 1).clamps.empty());
    }

    void aWrongGainInOneRevisionIsSuspectedThereAlone() {
        const PlantedPlant plant = plantVertex(1, Structure::Dense);
        const int half = count(plant.record.begin()->second) / 2;
        Controller later = plant.model;
        later.gains(0, 0) *= 2;
        const Diagnosis diagnosis =
            diagnose(autoScenario(revised(plant.model, later, half), tagsOf(plant.record)), m_progress);
        QCOMPARE(diagnosis.suspects.size(), 1U);
        QCOMPARE(diagnosis.suspects[0].period.first, half);
        COMPARE_WITHIN(std::get<double>(diagnosis.suspects[0].settings.at(0).value), 0.5, 1e-3);
        QCOMPARE(diagnosis.mended.percent(), 100);
    }

    void aChangeOfRevisionIsOneEventAndOneCauseThatCanBeUndone() {
        const Review review = reviewOfFeeds(feedsWithRevisedGain(), {{"CV1.high", stretches({{90, 15}, {30, 14}})}});
        const Scenario& scenario = review.actual->scenario;
        QCOMPARE(review.edits.size(), 2U);
        QCOMPARE(review.edits[0].interval, 60);
        QCOMPARE(eventWords(review.edits[0], scenario.model), "Revision new.json came on line");
        const Causes causes = findCauses(scenario, review.edits, 30, 100, m_progress);
        const std::vector<Effect>& effects = causes.mvs[1].effects;
        QCOMPARE(effects.size(), 2U);
        QCOMPARE(causes.causes[effects[0].cause].input, "controller.revision");
        QCOMPARE(effects[0].amount, -2.5);
        QCOMPARE(effects[1].amount, -0.5);
        QVERIFY(storyOfChange(causes, 1, scenario)
                    .at(0)
                    .starts_with("At 01:00 the controller changed from the first model to revision new.json."));
        const Scenario undone =
            withCase(scenario, {{SettingChange::undoing({Field::Revision}, scenario.history->time(60))}});
        QCOMPARE(targetsAt(undone, 100), (std::vector{10.0, 4.0}));
    }

    void anIncidentIsCostedByTheRevisionInForce() {
        // A unit of capacity is worth 1 an hour before the revision, and 0.5 after it.
        const Review review =
            reviewOfFeeds(feedsWithRevisedGain(), {{"CV1.high", stretches({{30, 15}, {60, 14}, {30, 15}})}});
        const IncidentLog log = findIncidents(review, {0, 120}, m_progress);
        QCOMPARE(log.incidents.size(), 1U);
        COMPARE_WITHIN(log.total.value_or(0), 0.5 * 1 + 0.5 * 0.5, 1e-9);
    }

    void newGainsAreNoDisturbance() {
        Columns columns{{"MV1.value", std::vector(3000, 10.0)}, {"MV2.value", std::vector(3000, 5.0)}};
        for (int row = 0; row < 3000; ++row)
            columns["CV1.prediction"].push_back(15 + 0.01 * std::sin(row / 7.0));
        Controller later = twoFeeds();
        later.gains(0, 1) = 2;
        QVERIFY(findIncidents(reviewOfFeeds(revised(twoFeeds(), later, 2000), columns), {0, 3000}, m_progress)
                    .incidents.empty());
    }

    void variablesAreMatchedByNameAndThoseLackingAreOutOfService() {
        // The revision drops the first feed, and has a third before the second.
        Controller later = twoFeeds();
        later.mvs[0].name = "MV3";
        later.mvs[0].high = 9;
        later.mvs[0].ideal = {"MV-HI"};
        const Controller model = revised(twoFeeds(), later, 60);
        QCOMPARE(joined(model.names(), " "), "MV1 MV2 MV3 CV1");
        const Review review = reviewOfFeeds(model, {{"MV3.value", stretches({{60, unknown}, {60, 0}})},
                                                    {"MV3.in_service", stretches({{60, unknown}, {60, 1}})},
                                                    {"MV1.in_service", std::vector(120, 1.0)}});
        QCOMPARE(labelsText(review.actual->analysis.outcomeAt(59).labels, model), "MV-HI CV1-HI OOS");
        QCOMPARE(labelsText(review.actual->analysis.outcomeAt(60).labels, model), "OOS CV1-HI MV-HI");
        const Kpis kpis = countKpis(review, model, {0, 120});
        QCOMPARE(kpis.atLimit, 50);
        QCOMPARE(kpis.onIntent, 100);
        const Causes causes = findCauses(review.actual->scenario, review.edits, 30, 100, m_progress);
        QCOMPARE(causes.causes[causes.mvs[1].effects.at(0).cause].input, "controller.revision");
        QCOMPARE(causes.mvs[1].effects.at(0).amount, 1);
    }

    void aLimitIsTighterOnlyThanItsOwnRevisions() {
        Controller later = twoFeeds();
        later.mvs[0].high = 9;
        const Review review = reviewOfFeeds(revised(twoFeeds(), later, 60), {{"MV1.high", std::vector(120, 9.0)}});
        QCOMPARE(targetsAt(review.actual->scenario, 30).at(0), 9);
        COMPARE_WITHIN(findConstraints(*review.actual, {0, 120}, m_progress).tighterCost.value_or(0), 2, 1e-9);
        COMPARE_WITHIN(findConstraints(*review.actual, {60, 120}, m_progress).tighterCost.value_or(0), 0, 1e-9);
    }

    void aFeedforwardCanBecomeAnMv() {
        Controller first = twoFeeds();
        first.switchInputKind({Kind::Mv, 1});
        const Controller model = revised(first, twoFeeds(), 60);
        const Review review = reviewOfFeeds(model, {{"MV1.high", std::vector(120, 10.0)}});
        QCOMPARE(labelsText(review.actual->analysis.outcomeAt(0).labels, model), "MV-HI OOS");
        QCOMPARE(labelsText(review.actual->analysis.outcomeAt(60).labels, model), "MV-HI CV1-HI");
        const auto differences = differencesBetween(revisionOf(model, 0), revisionOf(model, 1));
        QVERIFY(differences.size() == 1 && differences[0].what == ModelDifference::What::Kind);
        Controller clash = twoFeeds();
        std::swap(clash.mvs[0].name, clash.cvs[0].name);
        QVERIFY_THROWS_EXCEPTION(InputError, revised(twoFeeds(), clash, 60));
    }

    void editsOfTheFirstModelReachItsRevisions() {
        const Controller before = feedsWithRevisedGain();
        Controller model = before;
        model.rename({Kind::Cv, 0}, "Capacity");
        model.mvs[1].ideal = {"Capacity-HI"};
        model.mvs[1].cost = -2;
        carryToRevisions(before, model);
        const Controller renamed = model;
        model.remove({Kind::Mv, 0});
        carryToRevisions(renamed, model);
        const Controller later = revisionOf(model, 1);
        QCOMPARE(joined(later.names(), " "), "MV2 Capacity");
        QVERIFY(later.gains(0, 0) == 2 && later.mvs[0].cost == -1 && later.mvs[0].ideal == model.mvs[0].ideal);
    }

    void differencesAreListedByName() {
        Controller later = twoFeeds();
        later.remove({Kind::Mv, 0});
        later.add(Kind::Cv, "Level");
        later.mvs[0].value = 3;
        later.mvs[0].cost = 2;
        later.gains(0, 0) = 1.5;
        std::vector<std::string> rows;
        for (const present::Row& row : differencesTable(differencesBetween(twoFeeds(), later)).rows)
            rows.push_back(row.front().text + " " + row.back().text);
        QCOMPARE(joined(rows, "; "), "MV1 removed; Level added; MV2.cost other sign; CV1:MV2.gain × 1.5");
    }
};

SHADOWPAIR_SUITE(RevisionsTest);

} // namespace shadowpair::test

#include "revisions_test.moc"
