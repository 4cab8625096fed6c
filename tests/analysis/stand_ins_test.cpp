#include "core/analysis/blockers.h"
#include "core/analysis/region.h"
#include "core/analysis/sweep.h"
#include "core/history/tally.h"
#include "core/present/explore/health_words.h"
#include "core/present/review/cautions.h"
#include "tests/support/checks.h"
#include "tests/support/histories.h"

namespace shadowpair::test {
namespace {

Controller oneByOne(double cost, double gain, const std::vector<std::string>& settings) {
    Controller controller = makeController({cost}, {{gain}});
    for (const std::string& setting : settings)
        applyChange(controller, parseChange(controller, setting));
    return controller;
}

/// Every CV gets this for its low limit.
Controller withLowLimits(Controller controller, double low) {
    for (Cv& cv : controller.cvs)
        cv.low = low;
    return controller;
}

} // namespace

class StandInsTest : public QObject {
    Q_OBJECT

private slots:
    void aRecordIsReadAlikeWithAnyStandIn() {
        for (const std::string high : {"none", "99999", "1e7", "1e30"}) {
            const Controller model =
                oneByOne(2, 1.5, {"MV1.value=5", "MV1.low=0", "MV1.high=" + high, "CV1.prediction=70", "CV1.low=73"});
            const auto labelAt = [&](double mv, double cv) {
                const Analysis analysis = analyseWhole(
                    scenarioOf(model, tagsOf({{"MV1.target", {mv}}, {"CV1.target", {cv}}}), Source::Recorded));
                return labelsText(analysis.outcomeAt(0).labels, model);
            };
            QCOMPARE(labelAt(7, 73), "CV1-LO");
            QCOMPARE(labelAt(1e-15, 80), "MV-LO");
        }
    }

    void rangesAndSweepsAreAlikeWithAnyStandIn() {
        for (const std::string low : {"none", "-99999", "-1e7", "-1e30"}) {
            const Controller model = oneByOne(
                -3, 0.5,
                {"MV1.value=20", "MV1.low=10", "MV1.high=30", "CV1.prediction=2", "CV1.high=4", "CV1.low=" + low});
            Progress progress(1);
            const Range range = findRanges(model, progress).at(1).optimum;
            COMPARE_WITHIN(range.from, -3, 1e-9);
            COMPARE_WITHIN(range.to, 7, 1e-9);
            const Range shown = suggestRange(model, {Kind::Cv, 0}, Field::High, progress);
            COMPARE_WITHIN(shown.from, -5.5, 1e-9);
            for (const Range swept : {shown, Range{-1e30, 1e30}}) {
                const std::vector<SweepSegment> segments =
                    sweep(model, {Kind::Cv, 0}, Field::High, swept, progress).segments;
                QCOMPARE(count(segments), 3);
                COMPARE_WITHIN(segments[1].range.from, -3, 1e-7);
                COMPARE_WITHIN(segments[1].range.to, 7, 1e-7);
            }
            COMPARE_WITHIN(suggestRange(model, {Kind::Cv, 0}, Field::Low, progress).to, 4, 1e-9);
            QVERIFY(suggestRange(model, {Kind::Cv, 0}, Field::Low, progress).from > -100);
        }
    }

    void noAnswerDependsOnAStandIn() {
        for (unsigned seed = 0; seed < 60; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            const Controller open = withLowLimits(randomController(dice, {.features = false}), -infinity);
            const Explanation answer = explain(open);
            Progress progress(1);
            const std::vector<Ranging> ranges = findRanges(open, progress);
            for (const double low : {-99999.0, -1e7, -1e30}) {
                const Controller closed = withLowLimits(open, low);
                QCOMPARE(labelsText(explain(closed).pairing.labels, open), labelsText(answer.pairing.labels, open));
                QCOMPARE(regionOf(closed, explain(closed), {0, 1}, Others::Stay).lines.size(),
                         regionOf(open, answer, {0, 1}, Others::Stay).lines.size());
                const std::vector<Ranging> others = findRanges(closed, progress);
                for (int i = 0; i < count(ranges); ++i)
                    for (const auto end : {&Range::from, &Range::to})
                        if (ranges[i].optimum.*end != others.at(i).optimum.*end)
                            COMPARE_WITHIN(others[i].optimum.*end, ranges[i].optimum.*end, 1e-7);
            }
        }
        QVERIFY(explain(oneByOne(-1, 1, {"MV1.high=1e30", "CV1.high=1e30"})).status == SolveStatus::Unbounded);
        const Controller huge = oneByOne(-1, 1, {"MV1.value=5", "MV1.high=1e7"});
        QVERIFY(warningsAbout({huge, explain(huge)}).at(0).find("stands for no limit") != std::string::npos);
    }

    void aGainOfNoiseIsWarnedOfAndBlocksNothing() {
        Controller model = makeController({5, 1}, {{5.55e-17, 2}});
        for (Mv& mv : model.mvs) {
            mv.low = -1;
            mv.high = 1;
        }
        model.cvs[0].low = 10;
        Progress progress(1);
        const Health health = checkHealth(model, nullptr, nullptr, progress);
        QCOMPARE(count(health.findings), 1);
        QVERIFY(findingWords(health.findings[0], model).starts_with("MV1 has a gain of 5.55e-17 on CV1"));
        const Snapshot now{model, explain(model)};
        const std::vector<Blocker> blockers = blockersOf(now, now.explanation.givenUp.at(0));
        QCOMPARE(blockers.at(0).relief, 2.0);
        QCOMPARE(count(blockers), 1);
    }

    void aHistoryCountsTheIntervalsThatRestOnATie() {
        std::array<int, 2> seen{};
        for (unsigned seed = 0; seed < 300; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            const Controller model = randomController(dice, {.wholeNumbers = seed % 2 == 0});
            const bool tied = std::ranges::count(explain(model).pairs, 0.0, &Pair::margin) > 0;
            const Analysis analysis =
                analyseWhole(scenarioOf(model, tagsOf({{"MV1.value", stretches({{3, model.mvs[0].value}})}})));
            QCOMPARE(tally(analysis, analysis.period, model).tied, tied ? 3 : 0);
            ++seen[tied ? 1 : 0];
        }
        QVERIFY(seen[0] > 5 && seen[1] > 5);
    }
};

SHADOWPAIR_SUITE(StandInsTest);

} // namespace shadowpair::test

#include "stand_ins_test.moc"
