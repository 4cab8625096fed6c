#include "core/io/controller/controller_file.h"
#include "core/optimizer/search/recovery.h"
#include "tests/support/checks.h"
#include "tests/support/controllers.h"

#include <glpk.h>

namespace shadowpair::test {
namespace {

/// Builds a sparse controller around a known feasible point, at which hundreds of equalities and limits are tight.
Controller degenerateController(Dice& dice, int mvs, int cvs) {
    Controller controller = makeController(std::vector<double>(mvs), std::vector(cvs, std::vector<double>(mvs)));
    std::vector<double> point(mvs);
    for (int i = 0; i < mvs; ++i) {
        point[i] = dice.chance(0.8) ? 0 : dice.whole(1, 9);
        controller.mvs[i].low = 0;
        controller.mvs[i].high = 100;
        controller.mvs[i].cost = dice.chance(0.3) ? dice.whole(-3, 9) : 0;
    }
    for (int j = 0; j < cvs; ++j) {
        Cv& cv = controller.cvs[j];
        cv.high = 0;
        for (int i = 0; i < mvs; ++i)
            if (dice.chance(6.0 / mvs)) {
                controller.gains(j, i) =
                    (dice.chance(0.5) ? 1 : -1) * std::ldexp(dice.whole(1, 999), dice.whole(-16, -2));
                cv.high += controller.gains(j, i) * point[i];
            }
        cv.low = dice.chance(0.7) ? cv.high : -infinity;
        cv.eceLow = cv.eceHigh = 1;
    }
    return controller;
}

/// Builds a heater whose passes are each kept near their mean. The deviations sum to zero whatever the MVs do, so their
/// gains are collinear, and the least sum of give-ups is |Σ predictions| - passes / 2, if that is positive.
Controller balancedPasses(Dice& dice, int passes) {
    Controller heater = makeController(std::vector<double>(passes), std::vector(passes, std::vector<double>(passes)));
    for (int i = 0; i < passes; ++i) {
        Mv& mv = heater.mvs[i];
        mv.value = 100;
        mv.low = 90;
        mv.high = 110;
        mv.cost = dice.between(-2, 2);
        Cv& cv = heater.cvs[i];
        cv.prediction = dice.between(-2, 0.5);
        cv.low = -0.5;
        cv.high = 0.5;
        cv.eceLow = cv.eceHigh = 1;
        for (int j = 0; j < passes; ++j)
            heater.gains(j, i) = 1.0 / passes - (i == j ? 1 : 0);
    }
    return heater;
}

/// Changes each gain by up to this share of itself.
Controller withRoundedGains(Controller controller, Dice& dice, double share) {
    for (int cv = 0; cv < controller.gains.rows(); ++cv)
        for (int mv = 0; mv < controller.gains.columns(); ++mv)
            controller.gains(cv, mv) *= 1 + dice.between(-share, share);
    return controller;
}

double sumOfGiveUps(const Explanation& answer) {
    double sum = 0;
    for (const GiveUp& lost : answer.givenUp)
        sum += lost.amount;
    return sum;
}

} // namespace

class HardProblemsTest : public QObject {
    Q_OBJECT

private slots:
    void heavilyDegenerateProblemsGetACertifiedAnswer() {
        for (unsigned seed = 0; seed < 12; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            const Explanation answer = explain(degenerateController(dice, 120, 100));
            QVERIFY(answer.answered());
            COMPARE_WITHIN(sumOfGiveUps(answer), 0, 1e-6);
        }
    }

    void gainsCollinearToNineDigitsActAsCollinear() {
        for (unsigned seed = 0; seed < 200; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            const int passes = dice.whole(3, 8);
            const Controller exact = balancedPasses(dice, passes);
            double imbalance = 0;
            for (const Cv& cv : exact.cvs)
                imbalance += cv.prediction;
            const Controller rounded = withRoundedGains(exact, dice, std::pow(10, dice.between(-13, -9)));
            const Explanation answer = explain(rounded);
            QVERIFY(answer.answered());
            COMPARE_WITHIN(sumOfGiveUps(answer), std::max(std::abs(imbalance) - passes / 2.0, 0.0), 1e-6);
            COMPARE_WITHIN(answer.objective, explain(exact).objective, 1e-5);
            const Units units = randomUnits(dice, rounded);
            COMPARE_WITHIN(explain(restated(rounded, units)).objective / units.cost, answer.objective, 1e-5);
        }
    }

    void nearlyCollinearGainsAlwaysGetAnAnswer() {
        for (unsigned seed = 0; seed < 300; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            Controller controller = randomController(dice, {12, 24, true, false});
            for (int cv = 6; cv < 24; ++cv) { // each later CV is the difference of two earlier ones
                const int first = dice.whole(0, cv - 1);
                const int second = dice.whole(0, 5);
                for (int mv = 0; mv < 12; ++mv)
                    controller.gains(cv, mv) = controller.gains(first, mv) - controller.gains(second, mv);
            }
            const double share = std::pow(10, dice.between(-12, -6));
            QVERIFY(hasOptimum(Solver().solve(withRoundedGains(controller, dice, share)).status));
        }
    }

    void gainsOfRoundingNoiseChangeNoMove() {
        for (unsigned seed = 0; seed < 300; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            const Controller clean = randomController(dice, {dice.whole(2, 8), dice.whole(4, 12), seed % 2 == 0});
            Controller noisy = clean;
            for (int cv = 0; cv < count(clean.cvs); ++cv)
                for (int mv = 0; mv < count(clean.mvs); ++mv)
                    if (clean.gains(cv, mv) == 0)
                        noisy.gains(cv, mv) = dice.between(-1e-14, 1e-14);
            QVERIFY(Solver().solve(noisy).moves == Solver().solve(clean).moves);
        }
    }

    void limitsTellATinyGainFromNoise() {
        Controller controller = makeController({1}, {{1}, {1e-14}});
        controller.mvs[0].low = -10;
        controller.mvs[0].high = 10;
        controller.cvs[1].low = 5;
        Solver solver;
        QCOMPARE(solver.solve(controller).moves[0], -10.0); // the limit is out of reach, so the cost decides
        controller.cvs[1].low = 5e-14;
        COMPARE_WITHIN(solver.solve(controller, Changed::Bounds).moves[0], 5, 1e-9);
    }

    void aLimitOfRoundedZeroHidesNoGain() {
        // MV1 is in small units. CV1's limit is what rounding left of zero, which must not pass for MV1's reach.
        Controller controller = makeController({1, 0}, {{1e-9, 0}, {1e-9, 1}});
        controller.mvs[0].low = -1e10;
        controller.mvs[0].high = 1e10;
        controller.mvs[1].low = controller.mvs[1].high = 0;
        controller.cvs[0].low = 1e-16;
        controller.cvs[1].low = 2;
        COMPARE_WITHIN(Solver().solve(controller).moves[0], 2e9, 1);
    }

    void recoveryFindsTheSameMovesAsTheLexicographicSearch() {
        for (unsigned seed = 0; seed < 300; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            const Controller controller = randomController(dice, {dice.whole(1, 8), dice.whole(1, 12), seed % 3 != 0});
            const RankedLp lp = rankedLpOf(controller);
            optimizer::FactorisationCache cache;
            cache.reset(lp.gains);
            std::vector<BasisStatus> statuses = slackBasis(lp);
            optimizer::PrimalSolution primal;
            QVERIFY(optimizer::minimiseInStages(lp, cache, tolerance::negligibleGiveUp, statuses, primal) ==
                    optimizer::SearchEnd::Certified);
            const std::vector<double> moves = Solver().solve(controller).moves;
            for (int mv = 0; mv < count(moves); ++mv)
                COMPARE_WITHIN(primal.values[mv], moves[mv], 1e-7);
        }
    }

    /// The figures are those of HiGHS.
    void netlibProblems() {
        const std::string folder = qEnvironmentVariable("SHADOWPAIR_EXTERNAL_FILES").toStdString();
        if (folder.empty())
            QSKIP("SHADOWPAIR_EXTERNAL_FILES is not set.");
        const auto answerTo = [&](const char* name) {
            return explain(readController({folder + "/lp/" + name + ".json"}).controller);
        };
        COMPARE_WITHIN(answerTo("brandy").objective, 1518.5098965, 1e-6);
        COMPARE_WITHIN(sumOfGiveUps(answerTo("refinery")), 12.1870471, 1e-6);
        COMPARE_WITHIN(sumOfGiveUps(answerTo("klein3")), 230.7103171, 1e-6);
    }

    void anErrorInsideGlpkDoesNotEndTheProcess() {
        Dice dice(1);
        const Controller sparse = randomController(dice, {.mvs = 30, .cvs = 60, .features = false});
        const double objective = explain(sparse).objective;
        glp_mem_limit(1); // megabyte, nearly all of which is taken at once
        void* ballast = glp_alloc(1, 1'040'000);
        QVERIFY(ballast != nullptr);
        COMPARE_WITHIN(explain(sparse).objective, objective, 1e-9 * std::abs(objective));
        // The error has freed all that GLPK had allocated on this thread.
        int blocks = -1;
        glp_mem_usage(&blocks, nullptr, nullptr, nullptr);
        QCOMPARE(blocks, 0);
    }
};

SHADOWPAIR_SUITE(HardProblemsTest);

} // namespace shadowpair::test

#include "hard_problems_test.moc"
