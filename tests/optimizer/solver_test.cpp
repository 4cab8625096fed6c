#include "core/optimizer/exact_inverse.h"
#include "tests/support/checks.h"
#include "tests/support/controllers.h"

namespace shadowpair::test {
namespace {

/// Makes one of the changes that happen between two intervals.
Changed disturb(Controller& controller, Dice& dice, const Recipe& recipe) {
    const Controller other = randomController(dice, recipe);
    const int mv = dice.whole(0, recipe.mvs - 1);
    const int cv = dice.whole(0, recipe.cvs - 1);
    switch (dice.whole(0, 11)) {
    case 0: controller.mvs[mv] = other.mvs[mv]; return Changed::Anything;
    case 1: controller.cvs[cv] = other.cvs[cv]; return Changed::Anything;
    case 2: controller.gains(cv, mv) = other.gains(cv, mv); return Changed::Anything;
    case 3: controller.mvs[mv].cost = other.mvs[mv].cost; return Changed::Anything;
    case 4: controller.mvs[mv].inService = other.mvs[mv].inService; break;
    case 5: controller.cvs[cv].inService = other.cvs[cv].inService; break;
    case 6: controller.mvs[mv].high = controller.mvs[mv].low + dice.whole(0, 6); break;
    case 7: controller.mvs[mv].high = infinity; break;
    case 8:
    case 9:
        controller.mvs[mv].value += recipe.wholeNumbers ? dice.whole(-1, 1) : dice.between(-1, 1);
        return Changed::Values;
    default:
        controller.cvs[cv].prediction += recipe.wholeNumbers ? dice.whole(-1, 1) : dice.between(-1, 1);
        return Changed::Values;
    }
    return Changed::Bounds;
}

/// Returns the give-ups of ranks 10, 20 and 30, the cost, and then each |move|.
std::vector<double> objectivesAt(const Controller& controller, const std::vector<double>& moves) {
    std::vector<double> objectives(4);
    for (int j = 0; j < count(controller.cvs); ++j) {
        const Cv& cv = controller.cvs[j];
        double target = cv.prediction;
        for (int i = 0; i < count(moves); ++i)
            target += controller.gains(j, i) * moves[i];
        if (target < cv.lowInForce())
            objectives[cv.rankLow / 10 - 1] += (cv.lowInForce() - target) / cv.eceLow.value_or(1);
        if (target > cv.highInForce())
            objectives[cv.rankHigh / 10 - 1] += (target - cv.highInForce()) / cv.eceHigh.value_or(1);
    }
    for (int i = 0; i < count(moves); ++i) {
        const double cost = controller.mvs[i].cost * moves[i];
        objectives[3] += controller.mvs[i].minMove ? std::abs(cost) : cost;
        objectives.push_back(std::abs(moves[i]));
    }
    return objectives;
}

double allowedMove(const Mv& mv, double move) {
    return mv.inService ? std::clamp(std::clamp(move, mv.low - mv.value, mv.high - mv.value), -mv.maxStep, mv.maxStep)
                        : 0;
}

} // namespace

class SolverTest : public QObject {
    Q_OBJECT

private slots:
    void noPointOfAGridIsBetter() {
        for (unsigned seed = 0; seed < 300; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            const Controller controller = randomController(dice, {2, dice.whole(1, 5), true});
            const std::vector<double> moves = Solver().solve(controller).moves;
            const std::vector<double> best = objectivesAt(controller, moves);
            for (int mv = 0; mv < 2; ++mv)
                COMPARE_WITHIN(moves[mv], allowedMove(controller.mvs[mv], moves[mv]), 1e-12);
            for (int x = -10; x <= 20; ++x)
                for (int y = -10; y <= 20; ++y) {
                    const auto other = objectivesAt(
                        controller, {allowedMove(controller.mvs[0], x / 2.0), allowedMove(controller.mvs[1], y / 2.0)});
                    QVERIFY(!std::ranges::lexicographical_compare(other, best,
                                                                  [](double a, double b) { return a < b - 1e-9; }));
                }
        }
    }

    void warmEqualsColdToTheLastBit() {
        std::int64_t reused = 0;
        std::int64_t warmStarts = 0;
        for (unsigned seed = 0; seed < 300; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            const int scale = seed % 20 == 19 ? 5 : 1; // rows of several packs, too
            const Recipe recipe{dice.whole(1, 8 * scale), dice.whole(1, 12 * scale), seed % 3 != 0};
            Controller controller = randomController(dice, recipe);
            Solver solver;
            std::vector<Controller> past;
            for (int interval = 0; interval < 90; ++interval) {
                Changed changed = Changed::Anything;
                if (interval < 60) {
                    changed = disturb(controller, dice, recipe);
                    past.push_back(controller);
                } else { // revisit earlier intervals, so that the solver warm-starts from cached bases
                    controller = past[dice.whole(56, 59)];
                }
                const Solution& warm = solver.solve(controller, changed);
                const Solution cold = Solver().solve(controller);
                QCOMPARE(statusName(warm.status), statusName(cold.status));
                QVERIFY(cold.status != SolveStatus::Uncertified);
                if (!hasOptimum(cold.status)) {
                    QVERIFY(!unboundedMvs(controller).empty());
                    continue;
                }
                QVERIFY(warm.active.mvs == cold.active.mvs && warm.active.cvs == cold.active.cvs);
                QCOMPARE(warm.active.primalDegenerate, cold.active.primalDegenerate);
                QCOMPARE(warm.active.dualDegenerate, cold.active.dualDegenerate);
                QVERIFY(warm.moves == cold.moves && *warm.inverse == *cold.inverse);
            }
            reused += solver.statistics().reused;
            warmStarts += solver.statistics().warmStarts;
        }
        QVERIFY(reused > 1000 && warmStarts > 1000);
    }

    void aFollowerAnswersAsIfAlone() {
        for (unsigned seed = 0; seed < 100; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            const Recipe recipe{dice.whole(1, 8), dice.whole(1, 12), seed % 3 != 0};
            Controller controller = randomController(dice, recipe);
            Solver leader;
            Solver follower;
            follower.shareFactorisations(leader);
            for (int interval = 0; interval < 40; ++interval) {
                disturb(controller, dice, recipe);
                Controller variant = controller;
                disturb(variant, dice, recipe); // sometimes in a gain, so that they can share nothing
                for (const auto& [solver, own] : {std::pair(&leader, &controller), std::pair(&follower, &variant)}) {
                    const Solution& warm = solver->solve(*own);
                    const Solution cold = Solver().solve(*own);
                    QCOMPARE(statusName(warm.status), statusName(cold.status));
                    QVERIFY(!hasOptimum(cold.status) ||
                            (warm.active.cvs == cold.active.cvs && warm.moves == cold.moves));
                }
            }
        }
    }

    void anActiveCvLeavesServiceWithoutAColdStart() {
        for (unsigned seed = 0; seed < 5; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            Controller controller = randomController(dice, {100, 250, false, false});
            for (Mv& mv : controller.mvs) { // so that the optimum is far from the rest, and gives nothing up
                mv.low = mv.value - 100;
                mv.high = mv.value + 100;
            }
            for (int cv = 0; cv < count(controller.cvs); ++cv) {
                double target = controller.cvs[cv].prediction;
                for (int mv = 0; mv < count(controller.mvs); ++mv)
                    target += controller.gains(cv, mv) * 30;
                controller.cvs[cv].low = target - dice.between(1, 2);
                controller.cvs[cv].high = target + dice.between(1, 2);
            }
            Solver solver;
            const std::vector<int> active = solver.solve(controller).active.constrainedCvs();
            const std::int64_t coldStarts = solver.statistics().coldStarts;
            controller.cvs[active.front()].inService = controller.cvs[active.back()].inService = false;
            QVERIFY(solver.solve(controller, Changed::Bounds).moves == Solver().solve(controller).moves);
            QCOMPARE(solver.statistics().coldStarts, coldStarts);
        }
    }

    void inversesOfEverySizeUndoTheirMatrix() {
        for (int size = 1; size <= 70; ++size) {
            const SeedNote note(size);
            Dice dice(size);
            // The first rows see only the last columns, so those columns' unknowns can't depend on the other rows.
            const int apart = dice.whole(0, size);
            Matrix matrix(size, size);
            for (int row = 0; row < size; ++row)
                for (int column = row < apart ? size - apart : 0; column < size; ++column)
                    if (row + column == size - 1 || dice.chance(0.3))
                        matrix(row, column) = dice.between(1, 2) * (dice.chance(0.5) ? 1 : -1);
            const Matrix inverse = exactInverse(matrix).value_or(Matrix(size, size));
            for (int row = 0; row < size; ++row)
                for (int column = 0; column < size; ++column) {
                    double product = 0;
                    for (int k = 0; k < size; ++k)
                        product += matrix(row, k) * inverse(k, column);
                    COMPARE_WITHIN(product, row == column ? 1 : 0, 1e-9);
                    QVERIFY(row < size - apart || column < apart || inverse(row, column) == 0);
                }
        }
    }

    void inversesHaveExactZerosInAnyUnits() {
        for (unsigned seed = 0; seed < 500; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            // The top left 2 x 2 block is collinear, which makes the last entry of the inverse zero.
            Controller controller = makeController({0, 0, 0}, {{0.1, 0.3, 0.7}, {0.7, 2.1, 0.2}, {0.4, 0.7, 1.4}});
            const Units units = randomUnits(dice, controller);
            const Matrix inverse = exactInverse(restated(controller, units).gains).value_or(Matrix(3, 3));
            QVERIFY(inverse(2, 2) == 0 && std::ranges::count(inverse.cells(), 0.0) == 1);
            controller.gains(1, 1) = 2.1000001;
            QVERIFY(exactInverse(restated(controller, units).gains).value_or(Matrix(3, 3))(2, 2) != 0);
            controller.gains(1, 1) = 2.1;
            controller.gains(1, 2) = 4.9;
            QVERIFY(!exactInverse(restated(controller, units).gains));
        }
    }
};

SHADOWPAIR_SUITE(SolverTest);

} // namespace shadowpair::test

#include "solver_test.moc"
