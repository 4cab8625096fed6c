#include "core/controller/text.h"
#include "core/present/explore/region_words.h"
#include "tests/support/checks.h"
#include "tests/support/sites.h"

namespace shadowpair::test {
namespace {

const RegionVertex* optimalVertex(const Region& region) {
    const auto found = std::ranges::find_if(region.vertices, &RegionVertex::optimal);
    return found == region.vertices.end() ? nullptr : &*found;
}

/// Two different free MVs, if there are any.
std::optional<std::array<int, 2>> twoFree(Dice& dice, const Explanation& now) {
    const std::vector<int>& free = now.pairing.mvs;
    if (free.size() < 2)
        return {};
    const int first = dice.whole(0, count(free) - 1);
    return std::array{free[first], free[(first + dice.whole(1, count(free) - 1)) % count(free)]};
}

/// The region has an optimal vertex, and it makes the controller's own moves.
void checkOptimum(const Controller& controller, const Explanation& now, const Region& region) {
    const RegionVertex* best = optimalVertex(region);
    QVERIFY(best != nullptr);
    for (int mv = 0; mv < count(controller.mvs); ++mv)
        COMPARE_WITHIN(best->moves[mv], now.moves[mv],
                       1e-6 * (std::abs(now.moves[mv]) + std::abs(controller.mvs[mv].value)));
}

/// Each follower holds its CV, the rest stay, and no limit is passed by more than at the optimum.
void checkVertex(const Controller& controller, const Explanation& now, const Region& region,
                 const RegionVertex& vertex) {
    for (int mv = 0; mv < count(controller.mvs); ++mv) {
        const Mv& own = controller.mvs[mv];
        const double margin = 1e-6 * (std::abs(own.value) + std::abs(vertex.moves[mv]) + 1e-3);
        if (std::ranges::count(region.followers, mv) + std::ranges::count(region.mvs, mv) == 0)
            QCOMPARE(vertex.moves[mv], now.moves[mv]);
        QVERIFY(own.value + vertex.moves[mv] >= std::min(own.low, now.mvTargets[mv]) - margin);
        QVERIFY(own.value + vertex.moves[mv] <= std::max(own.high, now.mvTargets[mv]) + margin);
    }
    for (int cv = 0; cv < count(controller.cvs); ++cv) {
        const Cv& own = controller.cvs[cv];
        double target = own.prediction;
        double size = std::abs(target) + 1e-3;
        for (int mv = 0; mv < count(controller.mvs); ++mv) {
            target += controller.gains(cv, mv) * vertex.moves[mv];
            size += std::abs(controller.gains(cv, mv) * vertex.moves[mv]);
        }
        QVERIFY(target >= std::min(own.lowInForce(), now.cvTargets[cv]) - 1e-6 * size);
        QVERIFY(target <= std::max(own.highInForce(), now.cvTargets[cv]) + 1e-6 * size);
        if (const Pair* pair = now.pairOfCv(cv); pair != nullptr && std::ranges::count(region.followers, pair->mv) > 0)
            COMPARE_WITHIN(target, now.cvTargets[cv], 1e-6 * size);
    }
}

/// MV3 holds CV3 = MV1 + MV3 at 4, so it falls as MV1 rises.
Controller chain() {
    Controller controller = makeController({-3, -1, -1}, {{1, 0, 0}, {0, 1, 0}, {1, 0, 1}});
    controller.cvs[0].high = controller.cvs[1].high = 1;
    controller.cvs[2].high = 4;
    controller.mvs[1].low = -2;
    controller.mvs[2].high = 9;
    return controller;
}

} // namespace

class FollowTest : public QObject {
    Q_OBJECT

private slots:
    void aFollowersLimitIsAnEdgeAndItsCostFoldsIn() {
        const Controller controller = chain();
        const Region region = regionOf(controller, explain(controller), {0, 1}, Others::Follow);
        QCOMPARE(region.followers, std::vector{2});
        QVERIFY(regionWarnings(region, {controller, explain(controller)}).empty());
        QCOMPARE(region.cost.x, -2);
        QCOMPARE(count(region.vertices), 4);
        QCOMPARE(optimalVertex(region)->moves, (std::vector{1.0, 1.0, 3.0}));
        QCOMPARE(region.vertices[1].moves, (std::vector{-5.0, 1.0, 9.0}));
        const auto edge = std::ranges::find_if(region.lines, &RegionLine::follower);
        QCOMPARE(edge->name, "MV3-HI");
        QCOMPARE(edge->limitAt(edge->offset + 1), 10);
    }

    void aFollowersStepCanBeDragged() {
        Controller controller = chain();
        controller.mvs[2].maxStep = 6;
        const Region region = regionOf(controller, explain(controller), {0, 1}, Others::Follow);
        QCOMPARE(std::ranges::count(region.lines, "MV3-STEP", &RegionLine::name), 2);
        for (const RegionLine& line : region.lines)
            if (line.follower)
                QCOMPARE(line.limitAt(line.offset + 1), 7);
    }

    void followersThatCannotHoldTheirCvsStay() {
        // In a sparse plant, an MV may reach its CV only through one of the two.
        int refused = 0;
        for (unsigned seed = 1; seed <= 60; ++seed) {
            const Controller controller = sitePlant(seed, 12, 25);
            const Explanation now = explain(controller);
            const Region region = regionOf(controller, now, {0, 1}, Others::Follow);
            if (region.others == Others::Follow)
                continue;
            ++refused;
            QVERIFY(region.obstacle == FollowObstacle::SingularGains);
            QVERIFY(regionWarnings(region, {controller, now}).front().find("singular") != std::string::npos);
            QCOMPARE(region.vertices.size(), regionOf(controller, now, {0, 1}, Others::Stay).vertices.size());
        }
        QVERIFY(refused > 0);
    }

    void theOptimumIsAVertexWithTheControllersLabels() {
        int followed = 0;
        int withArea = 0;
        for (unsigned seed = 1; seed <= 400; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            Controller controller =
                seed % 2 == 0 ? sitePlant(seed, 30, 63) : randomController(dice, {.mvs = 7, .cvs = 10});
            if (seed % 4 == 1)
                controller = restated(controller, randomUnits(dice, controller));
            const Explanation now = explain(controller);
            const auto mvs = twoFree(dice, now);
            const Region region = mvs ? regionOf(controller, now, *mvs, Others::Follow) : Region();
            if (region.others != Others::Follow)
                continue;
            ++followed;
            withArea += region.vertices.size() > 2 ? 1 : 0;
            checkOptimum(controller, now, region);
            for (const int axis : {0, 1})
                QVERIFY(region.labels[axis] == now.pairing.labels[region.mvs[axis]]);
            for (const RegionVertex& vertex : region.vertices)
                checkVertex(controller, now, region, vertex);
        }
        QVERIFY(followed > 200);
        QVERIFY(withArea > followed / 3);
    }

    void soItIsWithASitesSettings() {
        int followed = 0;
        for (unsigned seed = 1; seed <= 150; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            Controller controller = sitePlant(seed, 12, 25);
            addSiteSettings(dice, controller);
            const Explanation now = explain(controller);
            const auto mvs = twoFree(dice, now);
            const Region region = mvs ? regionOf(controller, now, *mvs, Others::Follow) : Region();
            if (region.others != Others::Follow)
                continue;
            ++followed;
            checkOptimum(controller, now, region);
        }
        QVERIFY(followed > 50);
    }

    void theSelectedMvIsDrawnWithItsClosestRival() {
        const Controller controller = sitePlant(3, 30, 63);
        const Explanation now = explain(controller);
        int withRunnerUp = 0;
        for (const Pair& pair : now.pairs) {
            const std::array<int, 2> mvs = suggestMvs(controller, now, Others::Follow, pair.mv);
            QCOMPARE(std::ranges::count(mvs, pair.mv), 1);
            withRunnerUp += static_cast<int>(std::ranges::count(mvs, pair.runnerUpMv));
        }
        QVERIFY(withRunnerUp > 0);
    }
};

SHADOWPAIR_SUITE(FollowTest);

} // namespace shadowpair::test

#include "follow_test.moc"
