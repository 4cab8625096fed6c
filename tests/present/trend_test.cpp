#include "core/present/drawing/trend.h"
#include "tests/support/checks.h"
#include "tests/support/histories.h"

namespace shadowpair::test {

class TrendTest : public QObject {
    Q_OBJECT

    static std::string textOfTicks(Extent scale, int most) {
        std::vector<std::string> texts;
        for (const Tick& tick : ticksOver(scale, most))
            texts.push_back(tick.text);
        return joined(texts, " ");
    }
    static Trend trendOfMv(const Columns& columns) {
        const Scenario scenario = scenarioOf(makeController({-1}, {{1}}), tagsOf(columns));
        return trendOf(*scenario.history, scenario.model, {Kind::Mv, 0}, std::vector<Period>{{0, 2}, {2, 4}, {4, 6}},
                       {});
    }

private slots:
    void ticksAreRound() {
        QCOMPARE(textOfTicks({48, 83}, 4), "50 60 70 80");
        QCOMPARE(textOfTicks({-0.11, 0.31}, 5), "-0.1 0 0.1 0.2 0.3");
        QCOMPARE(textOfTicks({1049.98, 1050.03}, 3), "1049.98 1050 1050.02");
        QCOMPARE(textOfTicks({}, 5), "");
    }

    void everyScaleHasAtLeastTwoTicksInsideIt() {
        for (unsigned seed = 0; seed < 500; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            const double size = std::pow(10, dice.between(-9, 9));
            const double least = size * dice.between(-1, 1);
            const double range = size * std::pow(10, dice.between(-5, 1));
            const int most = dice.whole(2, 7);
            const std::vector<Tick> ticks = ticksOver({least, least + range}, most);
            QVERIFY(count(ticks) >= 2 && count(ticks) <= std::max(most, 5));
            QVERIFY(ticks.front().value >= least - 1e-6 * range && ticks.back().value <= least + 1.000001 * range);
            QVERIFY(ticks[0].text != ticks[1].text);
        }
    }

    void aFarLimitIsNamedButLeftOffTheScale() {
        const Trend trend =
            trendOfMv({{"MV1.value", {50, 51, 52, 52, 50, 51}}, {"MV1.high", {80, 80, 52, 52, 52, 52}}});
        QVERIFY(trend.scale.contains(52) && !trend.scale.contains(80));
        const TrendCurve& high = trend.curves.front();
        const std::vector<Level> levels = high.levels();
        QCOMPARE(count(levels), 2);
        QCOMPARE(high.levelWords(levels[0].value, trend.scale), "high 80 ↑");
        QCOMPARE(high.levelWords(levels[1].value, trend.scale), "high 52");
        QVERIFY(levels[1].first == 1 && levels[1].end == 3);
    }

    void aWhatIfsLimitIsDrawnWhileItIsInForce() {
        Trend trend = trendOfMv({{"MV1.value", {50, 51, 52, 52, 50, 51}}, {"MV1.high", stretches({{6, 52}})}});
        const std::vector<TimedChange> changes{{{{Field::High, {Kind::Mv, 0}}, 54.0}, {2, 6}},
                                               {{{Field::Cost, {Kind::Mv, 0}}, 3.0}, {0, 6}},
                                               {{{Field::Low, {Kind::Cv, 0}}, 1.0}, {0, 6}}};
        addWhatIfLimits(trend, {Kind::Mv, 0}, changes, std::vector<Period>{{0, 2}, {2, 4}, {4, 6}});
        QCOMPARE(std::ranges::count_if(trend.curves, &TrendCurve::whatIf), 1);
        const TrendCurve& supposed = *std::ranges::find_if(trend.curves, &TrendCurve::whatIf);
        const std::vector<Level> levels = supposed.levels();
        QVERIFY(levels.size() == 1 && levels[0].first == 1 && levels[0].end == 3);
        QCOMPARE(supposed.levelWords(levels[0].value, trend.scale), "what-if high 54");
    }

    void fourNinesAreNoLimitBesideASmallSignal() {
        for (const double value : {50, 9000}) {
            const Trend trend =
                trendOfMv({{"MV1.value", stretches({{6, value}})}, {"MV1.low", stretches({{6, -9999}})}});
            QCOMPARE(std::ranges::count(trend.curves, Field::Low, &TrendCurve::field), value == 50 ? 0 : 1);
        }
    }

    void aStandInForNoLimitDoesNotFlattenASteadySignal() {
        const Trend trend = trendOfMv({{"MV1.value", stretches({{6, 50}})}, {"MV1.high", stretches({{6, 99'999}})}});
        QVERIFY(trend.scale.contains(50) && trend.scale.greatest < 100);
    }
};

SHADOWPAIR_SUITE(TrendTest);

} // namespace shadowpair::test

#include "trend_test.moc"
