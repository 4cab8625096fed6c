#include "core/present/review/cautions.h"
#include "tests/support/checks.h"
#include "tests/support/controllers.h"

#include <map>

namespace shadowpair::test {
namespace {

Controller controllerOfSeed(Dice& dice, unsigned seed) {
    const int mvs = seed % 50 < 2 ? 30 : dice.whole(1, 9);
    return randomController(dice, {mvs, dice.whole(0, 2 * mvs + 3), seed % 2 == 0});
}

/// The sum of give-up / ECE for each rank.
std::map<int, double> giveUpsByRank(const Controller& controller) {
    std::map<int, double> sums{{10, 0}, {20, 0}, {30, 0}};
    for (const GiveUp& lost : explain(controller).givenUp)
        sums[lost.rank.value_or(0)] += lost.amount / controller.cvs[lost.cv].ece(lost.side).value_or(1);
    return sums;
}

/// Moves both of a CV's limits up.
Controller withLimitsRaised(Controller controller, int cv, double step) {
    controller.cvs[cv].prediction -= step;
    return controller;
}

} // namespace

class ExplanationTest : public QObject {
    Q_OBJECT

private slots:
    void unitsChangeNothing() {
        for (unsigned seed = 0; seed < 4000; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            const Controller controller = controllerOfSeed(dice, seed);
            const Units units = randomUnits(dice, controller);
            const Explanation plain = explain(controller);
            const Explanation other = explain(restated(controller, units));
            QVERIFY(plain.answered() && other.answered());
            QCOMPARE(labelsText(other.pairing.labels, controller), labelsText(plain.pairing.labels, controller));
            QVERIFY(other.active == plain.active);
            QCOMPARE(other.degenerate(), plain.degenerate());
            QVERIFY(other.bindingRanks.cvs == plain.bindingRanks.cvs &&
                    other.bindingRanks.mvs == plain.bindingRanks.mvs);
            QVERIFY(wronglyPriced(controller, plain.active, plain.pairing, plain.bindingRanks).empty());
            for (int mv = 0; mv < count(controller.mvs); ++mv)
                COMPARE_WITHIN(other.moves[mv] / units.mvs[mv], plain.moves[mv], 1e-7);
        }
    }

    void runawaysAreTheSameInAnyUnits() {
        int unbounded = 0;
        for (unsigned seed = 0; seed < 1500; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            Controller controller = randomController(dice, {5, 3});
            for (Mv& mv : controller.mvs)
                (dice.chance(0.5) ? mv.high : mv.maxStep) = infinity;
            const Explanation plain = explain(controller);
            QCOMPARE(explain(restated(controller, randomUnits(dice, controller))).runaways, plain.runaways);
            QCOMPARE(plain.runaways.empty(), plain.answered());
            unbounded += plain.answered() ? 0 : 1;
        }
        QVERIFY(unbounded > 50);
    }

    void pricesAndHoldersEqualFiniteDifferences() {
        constexpr double step = 1e-6;
        int held = 0;
        for (unsigned seed = 0; seed < 600; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            const Controller controller = randomController(dice);
            const Explanation base = explain(controller);
            if (base.degenerate())
                continue;
            const auto before = giveUpsByRank(controller);
            for (const Pair& pair : base.pairs) {
                const Controller raised = withLimitsRaised(controller, pair.cv, step);
                const double price = base.pairing.cvPrices[pair.cv];
                COMPARE_WITHIN((explain(raised).objective - base.objective) / step, price,
                               1e-5 * (1 + std::abs(price)));
                std::optional<int> firstRankMoved;
                for (const auto& [rank, sum] : giveUpsByRank(raised))
                    if (!firstRankMoved && std::abs(sum - before.at(rank)) > 1e-6 * step)
                        firstRankMoved = rank;
                QVERIFY(pair.bindingRank == firstRankMoved);
                held += pair.bindingRank ? 1 : 0;
            }
            for (int mv = 0; mv < count(controller.mvs); ++mv)
                if (base.pairing.labels[mv].atOwnLimit()) {
                    Controller raised = controller;
                    raised.mvs[mv].value -= step;
                    COMPARE_WITHIN((explain(raised).objective - base.objective) / step, base.pairing.mvPrices[mv],
                                   1e-4);
                }
        }
        QVERIFY(held > 100);
    }

    void roundingDoesNotDecideBetweenStepAndLimit() {
        Controller controller = makeController({1}, {});
        Mv& mv = controller.mvs[0];
        mv.maxStep = 0.1;
        for (const auto& [value, low] : {std::pair{0.2, 0.3}, {0.3, 0.4}, {0.4, 0.3}, {0.3, 0.2}}) {
            mv.value = value;
            mv.low = low;
            QCOMPARE(labelsText(explain(controller).pairing.labels, controller), value < low ? "MV-STEP" : "MV-LO");
        }
    }

    void warnsWhenADefaultEceDecides() {
        Controller controller = makeController({1}, {{1}, {2}});
        controller.cvs[0].high = 0;
        controller.cvs[1].low = 4;
        QVERIFY(warningsAbout({controller, explain(controller)})
                    .at(0)
                    .starts_with("A default ECE decides between CV1-HI and CV2-LO"));
        controller.cvs[0].eceHigh = 0.1;
        controller.cvs[1].eceLow = 1;
        QVERIFY(warningsAbout({controller, explain(controller)}).empty());
        QCOMPARE(explain(controller).givenUp.at(0).cv, 1);
    }

    void labelsReadBack() {
        Controller controller = paperController();
        controller.cvs[1].name = "dP-top-HI";
        for (int code = Label(MvState::AtLow).code(); code < Label::codeCount(3); ++code)
            QVERIFY(parseLabel(labelText(Label::fromCode(code), controller), controller) == Label::fromCode(code));
        QVERIFY(!parseLabel("MV1-HI", controller));
    }
};

SHADOWPAIR_SUITE(ExplanationTest);

} // namespace shadowpair::test

#include "explanation_test.moc"
