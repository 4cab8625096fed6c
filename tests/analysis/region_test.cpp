#include "core/controller/text.h"
#include "core/present/explore/region_words.h"
#include "tests/support/checks.h"
#include "tests/support/controllers.h"

#include <numbers>

namespace shadowpair::test {
namespace {

Region firstTwo(const Controller& controller) {
    return regionOf(controller, explain(controller), {0, 1}, Others::Stay);
}

/// Such as "CV1-HI/CV2-HI CV1-HI/CV2-LO*", with a star on the optimum.
std::string verticesText(const Region& region) {
    std::vector<std::string> vertices;
    for (const RegionVertex& vertex : region.vertices) {
        std::vector<std::string> names;
        for (const int line : vertex.lines)
            names.push_back(region.lines[line].name);
        vertices.push_back(joined(names, "/") + (vertex.optimal ? "*" : ""));
    }
    return joined(vertices, " ");
}

std::vector<Cone> conesAround(const Region& region, Point cost) {
    std::vector<Cone> found;
    for (const Cone& cone : region.cones)
        if (cone.from.x * cost.y > cone.from.y * cost.x && cost.x * cone.to.y > cost.y * cone.to.x)
            found.push_back(cone);
    return found;
}

double areaOf(const std::vector<Point>& outline) {
    double twice = 0;
    for (std::size_t i = 0; i < outline.size(); ++i) {
        const Point next = outline[(i + 1) % outline.size()];
        twice += outline[i].x * next.y - outline[i].y * next.x;
    }
    return twice / 2;
}

} // namespace

class RegionTest : public QObject {
    Q_OBJECT

private slots:
    void paperPolygon() {
        const Controller controller = paperController();
        const Region region = firstTwo(controller);
        QCOMPARE(verticesText(region), "CV1-HI/CV2-HI CV1-HI/CV2-LO* CV1-LO/CV2-LO CV1-LO/CV2-HI");
        QVERIFY(region.bounded);
        QVERIFY(regionWarnings(region, {paperController(), explain(paperController())}).empty());
        COMPARE_WITHIN(region.vertices[1].move.x, -6.7535, 5e-5);
        COMPARE_WITHIN(region.vertices[1].move.y, -76.648, 5e-4);
        QCOMPARE(labelsText(region.labels, controller), "CV1-HI CV2-LO");
        for (const RegionLine& line : region.lines)
            QCOMPARE(line.redundant, line.variable.index == 2);
        QCOMPARE(areaOf(clipRegion(region, {-10, -900}, {10, 900})), 1.4 * 54 / (0.115 * 0.08 + 0.001 * 3.09));
    }

    void paperCones() {
        const Controller controller = paperController();
        const Region region = firstTwo(controller);
        const Cone above = conesAround(region, {12.5, 0.1}).at(0);
        const Cone below = conesAround(region, {12.5, -0.05}).at(0);
        QVERIFY(above.vertex == 1 && below.vertex == 1);
        COMPARE_WITHIN(12.5 * above.to.y / above.to.x, 0.323625, 5e-7);
        COMPARE_WITHIN(12.5 * below.from.y / below.from.x, -0.108696, 5e-7);
        QVERIFY(above.from.y == 0 && below.to.y == 0);
        QCOMPARE(labelsText(above.labels, controller), "CV1-HI CV2-LO");
        QCOMPARE(labelsText(below.labels, controller), "CV2-LO CV1-HI");
        double turned = 0;
        for (const Cone& cone : region.cones)
            turned += std::acos(cone.from.x * cone.to.x + cone.from.y * cone.to.y);
        COMPARE_WITHIN(turned, 2 * std::numbers::pi, 1e-6);
    }

    void openRegions() {
        Controller controller = makeController({-1, -1}, {{1, 1}, {2, 2}});
        QVERIFY(firstTwo(controller).lines.empty());
        QCOMPARE(count(firstTwo(controller).cones), 2);
        controller.cvs[0].high = 1;
        controller.cvs[1].high = 5;
        const Region halfPlane = firstTwo(controller);
        QVERIFY(!halfPlane.bounded && halfPlane.vertices.empty() && halfPlane.optimum);
        QVERIFY(!halfPlane.lines[0].redundant && halfPlane.lines[1].redundant);
        controller.mvs[0].high = 3;
        controller.mvs[1].cost = 1;
        const Region wedge = firstTwo(controller);
        QCOMPARE(verticesText(wedge), "CV1-HI/MV1-HI");
        QVERIFY(!wedge.bounded && !wedge.optimum);
        QVERIFY(conesAround(wedge, {-1, 1}).at(0).unbounded);
        QVERIFY(conesAround(wedge, {-2, -1}).at(0).vertex == 0);
    }

    void segmentsAndPoints() {
        Controller controller = paperController();
        controller.cvs[0].low = controller.cvs[0].high;
        QCOMPARE(verticesText(firstTwo(controller)), "CV1-LO/CV1-HI/CV2-HI CV1-LO/CV1-HI/CV2-LO*");
        QCOMPARE(count(clipRegion(firstTwo(controller), {-10, -900}, {10, 900})), 2);
        controller.mvs[1].inService = false;
        QCOMPARE(verticesText(firstTwo(controller)), "CV1-LO/CV1-HI/MV2-OOS/MV2-OOS*");
        QCOMPARE(count(clipRegion(firstTwo(controller), {-10, -900}, {10, 900})), 1);
    }

    void givenUpLimitsMoveToTheTarget() {
        Controller controller = makeController({1, 1}, {{1, 0}});
        controller.cvs[0].low = 8;
        controller.mvs[0].maxStep = 5;
        controller.mvs[1].low = -1;
        const Region region = firstTwo(controller);
        QCOMPARE(verticesText(region), "CV1-LO/MV1-STEP/MV2-LO*");
        QVERIFY(region.lines[0].givenUp);
        QCOMPARE(region.lines[0].origin - region.lines[0].offset, 5.0);
        controller.mvs[1].low = -infinity; // unbounded, so there are no targets
        QCOMPARE(firstTwo(controller).lines[0].offset, -5.0);
    }

    void gainsCollinearToSinglePrecisionKeepTheOptimum() {
        for (unsigned seed = 0; seed < 500; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            Controller controller = randomController(dice, {3, 5});
            const double factor = dice.between(-3, 3);
            for (int mv = 0; mv < 3; ++mv)
                controller.gains(1, mv) = static_cast<float>(factor * controller.gains(0, mv));
            const Point optimum = firstTwo(controller).optimum.value_or(Point{unknown, unknown});
            COMPARE_WITHIN(optimum.x, explain(controller).moves[0], 1e-5);
        }
    }

    void linesAreClippedToTheBox() {
        const auto ends = clipLine({1, 1}, 1, {0, 0}, {2, 2});
        QVERIFY(ends && (*ends)[0].x + (*ends)[1].x == 1 && (*ends)[0].x * (*ends)[1].x == 0);
        QVERIFY(!clipLine({1, 1}, 5, {0, 0}, {2, 2}));
    }

    void suggestsFreeMvsThatInteract() {
        Controller controller = makeController({1, -1, -1, -3}, {{0, 1, 0, 1}, {0, 0, 1, 0}, {0, -1, 0, 1}});
        controller.mvs[0].low = 0;
        for (Cv& cv : controller.cvs)
            cv.high = 1;
        QCOMPARE(suggestMvs(controller, explain(controller), Others::Stay), (std::array{1, 3}));
        QCOMPARE(suggestMvs(controller, explain(controller), Others::Stay, 0)[0], 0);
        QVERIFY_THROWS_EXCEPTION(InputError, regionOf(controller, explain(controller), {1, 1}, Others::Stay));
    }

    void conesPredictTheSolver() {
        int compared = 0;
        for (unsigned seed = 0; seed < 1500; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            Controller controller = randomController(dice, {2, dice.whole(0, 5), seed % 2 == 0});
            if (explain(controller).status != SolveStatus::Optimal)
                continue;
            const Region region = firstTwo(controller);
            for (int trial = 0; trial < 6; ++trial, ++compared) {
                const Point cost{dice.between(-1, 1), dice.between(-1, 1)};
                controller.mvs[0].cost = cost.x;
                controller.mvs[1].cost = cost.y;
                const Explanation solved = explain(controller);
                const std::vector<Cone> cones = conesAround(region, cost);
                QCOMPARE(count(cones), 1);
                QCOMPARE(labelsText(cones[0].labels, controller), labelsText(solved.pairing.labels, controller));
                QVERIFY(cones[0].vertex || controller.mvs[0].minMove || controller.mvs[1].minMove);
                if (const auto vertex = cones[0].vertex) {
                    COMPARE_WITHIN(region.vertices[*vertex].move.x, solved.moves[0], 1e-9);
                    COMPARE_WITHIN(region.vertices[*vertex].move.y, solved.moves[1], 1e-9);
                }
            }
        }
        QVERIFY(compared > 3000);
    }

    void slicesKeepTheOptimumInAnyUnits() {
        for (unsigned seed = 0; seed < 1500; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            const Controller controller = randomController(dice, {dice.whole(2, 8), dice.whole(1, 12), seed % 2 == 0});
            const Explanation whole = explain(controller);
            const Region region = regionOf(controller, whole, {0, 1}, Others::Stay);
            QVERIFY(region.optimum && region.bounded);
            COMPARE_WITHIN(region.optimum->x, whole.moves[0], 1e-8);
            COMPARE_WITHIN(region.optimum->y, whole.moves[1], 1e-8);
            const Region other = firstTwo(restated(controller, randomUnits(dice, controller)));
            QCOMPARE(verticesText(other), verticesText(region));
            QCOMPARE(other.cones.size(), region.cones.size());
            for (std::size_t i = 0; i < region.cones.size(); ++i)
                QVERIFY(other.cones[i].labels == region.cones[i].labels &&
                        other.cones[i].vertex == region.cones[i].vertex);
        }
    }
};

SHADOWPAIR_SUITE(RegionTest);

} // namespace shadowpair::test

#include "region_test.moc"
