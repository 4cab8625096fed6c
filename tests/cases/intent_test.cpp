#include "core/analysis/cost_map.h"
#include "core/present/explore/intent_words.h"
#include "tests/money/two_feeds.h"
#include "tests/support/checks.h"

namespace shadowpair::test {

class IntentTest : public QObject {
    Q_OBJECT

    static Controller feedsMeantTo(const std::string& first, const std::string& second) {
        Controller feeds = twoFeeds();
        feeds.mvs[0].ideal = splitAtAny(first, " ");
        feeds.mvs[1].ideal = splitAtAny(second, " ");
        return feeds;
    }

    static IntentCheck checked(const Controller& controller) {
        return checkIntent(controller, explain(controller).pairing.labels);
    }
    static QString wordsFor(const Controller& controller) {
        return QString::fromStdString(joined(intentSentences(checked(controller), controller), " "));
    }

private slots:
    void theBetterFeedFillsFirstForAsLongAsItIsBetter() {
        const IntentCheck check = checked(feedsMeantTo("MV-HI", "CV1-HI"));
        QVERIFY(check.follows() && check.passedLimits.empty());
        const Range first = check.costs.at(0).range.value_or(Range{0, 0});
        const Range second = check.costs.at(1).range.value_or(Range{0, 0});
        QVERIFY(first.from == -infinity && first.to == -1 && second.from == -3 && second.to == 0);
    }

    void aWrongSignNamesItsLimitAndTheCostBehindIt() {
        const Controller feeds = feedsMeantTo("CV1-HI", "MV-HI");
        const IntentCheck check = checked(feeds);
        QCOMPARE(check.wrongPrices.size(), 1U);
        QCOMPARE(check.wrongPrices[0].price, 2);
        QCOMPARE(check.wrongPrices[0].drivers, std::vector{0});
        QVERIFY2(wordsFor(feeds).contains("so the LP would lower MV2. That comes from the cost of MV1."),
                 qPrintable(wordsFor(feeds)));
    }

    void anIntentThatIsNoVertexSaysWhy() {
        QVERIFY(wordsFor(twoFeeds()).contains("no MV has one"));
        QVERIFY(wordsFor(feedsMeantTo("CV1-HI", "CV1-HI")).contains("MV1 and MV2 are both designed to hold CV1"));
        QVERIFY(wordsFor(feedsMeantTo("MV-HI", "CV1-LO")).contains("CV1-LO, and there is no such limit"));
        QVERIFY(wordsFor(feedsMeantTo("CV1-HI", "")).contains("MV2 has none"));
        QVERIFY(wordsFor(feedsMeantTo("MV-HI", "")).contains("the present constraint stands in"));
        QVERIFY(wordsFor(feedsMeantTo("MV-HI", "MV-HI")).contains("it would pass the high limit of CV1"));
        QVERIFY(checked(feedsMeantTo("CV1-HI MV-HI", "CV1-HI")).follows());
        Controller collinear = makeController({-1, -1}, {{1, 2}, {2, 4}});
        collinear.cvs[0].high = collinear.cvs[1].high = 1;
        collinear.mvs[0].ideal = {"CV1-HI"};
        collinear.mvs[1].ideal = {"CV2-HI"};
        QVERIFY(wordsFor(collinear).contains("singular"));
    }

    void aLimitOfZeroIsNotPassedByRounding() {
        for (unsigned seed = 0; seed < 20; ++seed) {
            const SeedNote note(seed);
            Controller level = makeController({-1, 0.1}, {{0.01 * std::sqrt(seed + 2.0), -0.025 - 0.001 * seed}});
            level.mvs[0].high = 0.7;
            level.cvs[0].ramp = true;
            level.mvs[0].ideal = {"MV-HI"};
            level.mvs[1].ideal = {"CV1-SP"};
            const IntentCheck check = checked(level);
            QVERIFY(check.follows() && check.passedLimits.empty());
        }
    }

    void theIntentIsChosenWithinEachRangeAndNotBeyond() {
        int ends = 0;
        for (unsigned seed = 0; seed < 400; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            Controller controller = randomController(dice, {.mvs = 4, .cvs = 4, .features = false});
            controller.mvs[3].minMove = seed % 5 == 0;
            if (seed % 2 == 0)
                addCostRanks(dice, controller, 2);
            if (seed % 3 == 0)
                for (Cv& cv : controller.cvs)
                    cv.penaltyLow = cv.penaltyHigh = dice.between(0.5, 5);
            const Explanation now = explain(controller);
            if (now.degenerate() ||
                std::ranges::any_of(now.givenUp, [](const GiveUp& lost) { return lost.rank.has_value(); }))
                continue;
            for (int mv = 0; mv < count(controller.mvs); ++mv)
                setIdeal(controller, mv, now.pairing.labels[mv], true);
            const IntentCheck check = checkIntent(controller, {});
            QVERIFY(check.follows() && check.passedLimits.empty());
            for (const auto& [ref, cost, range] : check.costs)
                for (const auto& [end, outward] : {std::pair(range.value_or(Range{cost, cost}).from, -1e-5),
                                                   {range.value_or(Range{cost, cost}).to, 1e-5}}) {
                    if (std::isinf(end) || (end == 0 && ref == VariableRef{Kind::Mv, 3} && controller.mvs[3].minMove))
                        continue;
                    const auto keepsVertexAt = [&, variable = ref](double value) {
                        Controller there = controller;
                        setField(there, variable, Field::Cost, value);
                        return explain(there).active == now.active;
                    };
                    QVERIFY(keepsVertexAt(end - outward) && !keepsVertexAt(end + outward));
                    ++ends;
                }
        }
        QVERIFY(ends > 400);
    }

    void theConeOnTheCostMapIsTheIntendedCell() {
        Progress progress;
        const auto coneOf = [&](const Controller& controller) {
            return costMapOf(controller, {0, 1}, {{-4, -4}, {4, 4}}, CostDetail::Cells, progress).intent;
        };
        // The second feed earns more than the first, and both earn: a triangle that the present costs are outside.
        const std::vector<Point> cone = coneOf(feedsMeantTo("CV1-HI", "MV-HI")).value_or(std::vector<Point>());
        COMPARE_WITHIN(areaWithin(cone), 8, 1e-9);
        QVERIFY(std::ranges::all_of(cone, [](Point cost) { return cost.x < 1e-9 && cost.y < cost.x + 1e-9; }));
        QVERIFY(!coneOf(twoFeeds()));
    }
};

SHADOWPAIR_SUITE(IntentTest);

} // namespace shadowpair::test

#include "intent_test.moc"
