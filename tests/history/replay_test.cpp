#include "core/history/events.h"
#include "core/history/snapshot.h"
#include "core/history/tally.h"
#include "core/history/target_samples.h"
#include "core/present/common/words.h"
#include "core/present/review/cautions.h"
#include "tests/support/checks.h"
#include "tests/support/histories.h"

#include <fmt/format.h>

namespace shadowpair::test {
namespace {

/// One MV that rises until it meets 10, its own limit, or the high limit of a CV: 5 and 8.
Controller feedController() {
    Controller controller = makeController({-1}, {{1}, {1}});
    controller.mvs[0].low = 0;
    controller.mvs[0].high = 10;
    controller.mvs[0].ideal = {"CV1-HI"};
    controller.cvs[0].high = 5;
    controller.cvs[1].high = 8;
    return controller;
}

std::string labelsThrough(const Scenario& scenario) {
    const Analysis analysis = analyseWhole(scenario);
    std::vector<std::string> texts;
    for (int interval = 0; interval < analysis.period.end; ++interval) {
        const Outcome& outcome = analysis.outcomeAt(interval);
        texts.push_back(outcome.analysed() ? labelsText(outcome.labels, scenario.model) : "-");
    }
    return joined(texts, " ");
}

std::string rowText(const Tally& counts, Label current) {
    std::vector<std::string> cells;
    for (const auto& cell : tableRow(counts, 0, current))
        if (cell)
            cells.push_back(
                fmt::format("{} {}", labelText(cell->label, feedController()), counts.percent(cell->count)));
    return joined(cells, ", ");
}

} // namespace

class ReplayTest : public QObject {
    Q_OBJECT

private slots:
    void knownSharesGiveThePairingTable() {
        const Controller model = feedController();
        const Scenario scenario =
            scenarioOf(model, tagsOf({{"CV1.prediction", stretches({{700, 0}, {295, -20}, {5, 7}, {50, 0}})},
                                      {"CV2.prediction", stretches({{900, 0}, {95, -20}, {55, 0}})},
                                      {"controller.on", stretches({{1000, 1}, {50, 0}})}}));
        const Analysis analysis = analyseWhole(scenario);
        const Tally counts = tally(analysis, analysis.period, model);
        QCOMPARE((std::array{counts.total, counts.analysed, counts.controllerOff, counts.relaxed}),
                 (std::array{1050, 1000, 50, 5}));
        QCOMPARE(rowText(counts, Label(1, Side::High)), "CV1-HI 70, CV2-HI 20, MV-HI 9.5");
        const Label last = analysis.outcomeAt(999).labels[0];
        QCOMPARE(rowText(counts, last), "CV1-HI 70, CV2-HI 20, MV-HI 9.5, MV-LO 0.5");
        QVERIFY(intentOf(last, 0, model) == Intent::NotIdeal);
        QVERIFY(analysis.outcomeAt(999).cvs[0] == CvState::AboveHigh);
        QCOMPARE(counts.cvs[0].aboveHigh, 5);
        QCOMPARE(counts.cvs[0].meanPrice, -1.0);
        QCOMPARE(counts.meanObjective, -(0.7 * 5 + 0.2 * 8 + 0.095 * 10));
        QVERIFY(sharesOf(counts, 0, model).onIntent == 700);
        QCOMPARE(sharesOf(counts, 0, model).atOwnLimit, 100);
        QCOMPARE(rowText(tally(analysis, {650, 850}, model), Label(1, Side::High)), "CV2-HI 75, CV1-HI 25");
    }

    void settingsChangeAlongTheWay() {
        Scenario scenario = scenarioOf(feedController(), tagsOf({{"MV1.cost", {-1, 1, -1, -1, -1, -1, -1, -1}},
                                                                 {"CV2:MV1.gain_multiplier", {1, 1, 2, 1, 1, 1, 1, 1}},
                                                                 {"CV1.in_service", {1, 1, 1, 0, 1, 1, 1, 1}},
                                                                 {"MV1.in_service", {1, 1, 1, 1, 0, 1, 1, 1}},
                                                                 {"controller.on", {1, 1, 1, 1, 1, 0, 1, 1}},
                                                                 {"MV1.high", {9, 9, 9, 9, 9, 9, 3, emptySample}}}));
        QCOMPARE(labelsThrough(scenario), "CV1-HI MV-LO CV2-HI CV2-HI OOS - MV-HI MV-HI");
        scenario.changes = {parseChange(scenario.model, "MV1.high=6")};
        QCOMPARE(labelsThrough(scenario), "CV1-HI MV-LO CV2-HI MV-HI OOS - CV1-HI CV1-HI");
    }

    void eachLayerOverrulesThoseBeneathIt() {
        Controller model = feedController();
        const Signal gain{Field::Gain, {Kind::Cv, 0}, 0};
        model.gains(0, 0) = 0;
        model.schedule = {{gain, 2.0, {historyStart + oneMinute}}};
        Scenario scenario =
            scenarioOf(model, tagsOf({{"MV1.value", {0, 0, 0, 0, 0}}, {"CV1:MV1.gain_multiplier", {1, 1, 3, 3, 3}}}));
        scenario.changes = {{gain, 7.0, {historyStart + 3 * oneMinute, historyStart + 3 * oneMinute}}};
        IntervalReader reader(scenario);
        for (const auto& [interval, expected] : {std::pair{0, 0.0}, {1, 2}, {2, 6}, {3, 7}, {4, 6}, {3, 7}, {0, 0}}) {
            reader.seek(interval);
            QCOMPARE(reader.controller().gains(0, 0), expected);
        }
    }

    void aReaderKnowsACasesTransformsBeforeItsFirstInterval() {
        Scenario scenario = scenarioOf(feedController(), tagsOf({{"CV1.prediction", {1, -1}}}));
        scenario.changes = {parseChange(scenario.model, "CV1.transform=ln")};
        QVERIFY(IntervalReader(scenario).controller().cvs[0].site.transform.isLogarithm());
        QCOMPARE(analyseWhole(scenario).outcomeAt(1).obstacle.value().reason, "0 or less under a logarithm");
    }

    void aStatusTakesAVariableOutOfServiceInAReplay() {
        const auto texts = std::make_shared<SampleTexts>();
        const double free = texts->sampleOf("FREE");
        const Columns columns{{"CV1.prediction", {0, 0, 0}}, {"MV1.status", {free, texts->sampleOf("OOS"), free}}};
        QCOMPARE(labelsThrough(scenarioOf(feedController(), tagsOf(columns, texts))), "CV1-HI OOS CV1-HI");
    }

    void everySkippedIntervalHasATagAndAReason() {
        const auto texts = std::make_shared<SampleTexts>();
        const double bad = texts->sampleOf("I/O Timeout");
        const Scenario scenario = scenarioOf(feedController(), tagsOf({{"CV1.prediction", {0, bad, bad, bad, 0, 0, 0}},
                                                                       {"CV1.in_service", {1, 1, 1, 0, 1, 1, 7}},
                                                                       {"MV1.value", {0, 0, 0, 0, emptySample, 0, 0}},
                                                                       {"MV1.low", {0, 0, 0, 0, 0, 11, 0}}},
                                                                      texts));
        QCOMPARE(labelsThrough(scenario), "CV1-HI - - CV2-HI - - -");
        const Analysis analysis = analyseWhole(scenario);
        QCOMPARE(tallyWarnings(tally(analysis, {0, 7}, scenario.model), scenario, analysis, {0, 7}).at(0),
                 "5 intervals skipped from 1 Jan 2026 00:01 to 1 Jan 2026 00:06. CV1.prediction: I/O Timeout (2), "
                 "MV1.value: empty cell (1), "
                 "MV1.low: low limit above high limit (1) and CV1.in_service: neither 0 nor 1 (1). To have them "
                 "analysed, correct the first tag or take its variable out of service.");
        Solver solver;
        QCOMPARE(takeSnapshot(scenario, 1, solver).whyUnanswered(),
                 "Not analysed, because of CV1.prediction: I/O Timeout.");
    }

    void anUnneededBadSampleLeavesNoTrace() {
        Controller model = makeController({-1, -1}, {{1, 1}, {1, 0}});
        model.cvs[0].high = 5;
        model.cvs[1].rankHigh = ignoredRank;
        const double bad = staleSample;
        Columns columns{{"MV2.in_service", {0, 0}}, {"CV1.prediction", {0, 1}}};
        for (const char* name : {"MV2.value", "MV2.cost", "MV2.low", "CV2.prediction", "CV2.high"})
            columns[name] = {1, bad};
        const Scenario scenario = scenarioOf(model, tagsOf(columns));
        QCOMPARE(labelsThrough(scenario), "CV1-HI OOS CV1-HI OOS");
        QCOMPARE(analyseWhole(scenario).objectives, (std::vector{-5.0, -4.0}));
    }

    void unevenSamplesAreHeldUntilStale() {
        const auto tag = [](const char* name, std::vector<Time> seconds, const std::vector<double>& samples) {
            for (Time& time : seconds)
                time = historyStart + time * oneSecond;
            return Tag{name, {}, {}, std::make_shared<const std::vector<Time>>(seconds), Series(samples)};
        };
        TagSet tags;
        tags.layouts = {Layout::Long};
        tags.tags = {tag("CV1.prediction", {-10, 61, 420}, {0, -20, 0}), tag("MV1.high", {-9'000'000, 400}, {9, 2})};
        TagMap map;
        map.staleHours = 0.05;
        const Scenario scenario = scenarioOf(feedController(), tags, Source::Replay, map);
        QCOMPARE(scenario.history->time(0), historyStart);
        QCOMPARE(labelsThrough(scenario), "CV1-HI CV1-HI CV2-HI CV2-HI CV2-HI - - MV-HI");
        QCOMPARE(tally(analyseWhole(scenario), {0, 8}, scenario.model).obstacles.at(0).first.reason,
                 "last sample too old");
    }

    void episodesAndEvents() {
        const Scenario scenario = scenarioOf(
            feedController(), tagsOf({{"CV1.prediction", stretches({{10, 0}, {1, -20}, {19, 0}, {10, 7}, {10, 0}})},
                                      {"MV1.high", stretches({{20, 10}, {30, 4}})}}));
        const Episodes episodes = findEpisodes(analyseWhole(scenario), scenario.model);
        const std::vector<Period> held = periodsOf(episodes.mvs[0], Label(0, Side::High));
        QVERIFY(held == (std::vector<Period>{{0, 10}, {11, 20}}));
        QVERIFY(episodes.relaxed == (std::vector<Period>{{30, 40}}));
        QVERIFY(nextStart(held, 0, 1) == 11 && nextStart(held, 11, 1) == 0 && nextStart(held, 0, -1) == 11);
        const auto story = [&](int shortest) {
            std::vector<std::string> lines;
            for (const Event& event : findEvents(findEdits(*scenario.history), episodes, {0, 50}, shortest))
                lines.push_back(fmt::format("{} {}", event.interval, eventWords(event, scenario.model)));
            return joined(lines, "; ");
        };
        QCOMPARE(story(2), "20 MV1 high limit lowered from 10 to 4; 20 MV1: CV1-HI → MV-HI; "
                           "30 CV1 high limit given up; 30 MV1: MV-HI → MV-LO; "
                           "40 CV1 high limit no longer given up; 40 MV1: MV-LO → MV-HI");
        QCOMPARE(story(1), "10 MV1: CV1-HI → CV2-HI; 11 MV1: CV2-HI → CV1-HI; " + story(2));
        const std::vector<Event> inPeriod = findEvents(findEdits(*scenario.history), episodes, {25, 35}, 1);
        QCOMPARE(inPeriod.size(), 2);
        QCOMPARE(inPeriod.front().interval, 30);

        Progress progress;
        const Matrix targets = replayedTargets(scenario, std::vector{-1, 25}, progress);
        QVERIFY(std::isnan(targets(0, 0)));
        QCOMPARE(targets(1, 0), 4);
    }

    void aLabelLastsThroughFlickers() {
        const Label high(MvState::AtHigh);
        const Label low(MvState::AtLow);
        const Episodes episodes{{{{{0, 10}, low}, {{10, 20}, high}, {{20, 21}, low}, {{21, 60}, high}}}};
        const std::vector<Event> events = findEvents({}, episodes, {0, 60}, 5);
        QCOMPARE(events.size(), 1);
        QCOMPARE(events.front().length, 50);
    }

    void whatIsStillGoingOnIsNoFlicker() {
        const auto eventsOf = [](const std::vector<double>& predictions) {
            const Scenario scenario = scenarioOf(feedController(), tagsOf({{"CV1.prediction", predictions}}));
            return count(findEvents({}, findEpisodes(analyseWhole(scenario), scenario.model), {0, 11}, 5));
        };
        QCOMPARE(eventsOf(stretches({{10, 0}, {1, 7}})), 2); // the give-up, and the MV's new label
        QCOMPARE(eventsOf(stretches({{10, 0}, {1, 7}, {1, 0}})), 0);
    }
};

SHADOWPAIR_SUITE(ReplayTest);

} // namespace shadowpair::test

#include "replay_test.moc"
