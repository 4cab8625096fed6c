#include "core/analysis/cost_map.h"
#include "tests/support/checks.h"
#include "tests/support/sites.h"

namespace shadowpair::test {
namespace {

double windowArea(const CostMap& map) {
    return (map.window.high.x - map.window.low.x) * (map.window.high.y - map.window.low.y);
}

Point somewhereIn(const std::vector<Point>& corners, Dice& dice) {
    Point sum;
    double total = 0;
    for (const Point corner : corners) {
        const double weight = 0.01 + std::pow(dice.between(0, 1), 4);
        sum = {sum.x + weight * corner.x, sum.y + weight * corner.y};
        total += weight;
    }
    return {sum.x / total, sum.y / total};
}

CostMap mapOf(const Controller& controller, std::array<int, 2> mvs, CostDetail detail = CostDetail::Cells) {
    Progress progress;
    return costMapOf(controller, mvs, costWindowOf(controller, explain(controller), mvs), detail, progress);
}

Explanation explainAt(Controller controller, const CostMap& map, Point cost) {
    controller.mvs[map.mvs[0]].cost = cost.x;
    controller.mvs[map.mvs[1]].cost = cost.y;
    return explain(controller);
}

void checkCells(const Controller& controller, const CostMap& map, Dice& dice) {
    QVERIFY(map.status == CostMapStatus::Complete);
    const Point now = costsOf(controller, map.mvs);
    for (const auto axis : {&Point::x, &Point::y})
        QVERIFY(now.*axis >= map.window.low.*axis && now.*axis <= map.window.high.*axis);
    double area = 0;
    for (const CostCell& cell : map.cells) {
        QVERIFY(areaWithin(cell.costs) > 0);
        area += areaWithin(cell.costs);
        const Explanation there = explainAt(controller, map, somewhereIn(cell.costs, dice));
        QCOMPARE(there.status == SolveStatus::Unbounded, cell.moves.empty());
        for (int mv = 0; mv < count(cell.moves); ++mv)
            COMPARE_WITHIN(cell.moves[mv], there.moves[mv],
                           1e-7 * (std::abs(there.moves[mv]) + std::abs(controller.mvs[mv].value)) + 1e-12);
    }
    COMPARE_WITHIN(area, windowArea(map), 1e-7 * area);
}

} // namespace

class CostMapTest : public QObject {
    Q_OBJECT

private slots:
    void withTwoMvsTheCellsAreThePapersCones() {
        const Controller controller = paperController();
        const CostMap map = mapOf(controller, {0, 1}, CostDetail::Patches);
        QCOMPARE(count(map.cells), 4);
        const auto own = std::ranges::find_if(
            map.cells, [](const CostCell& cell) { return std::abs(cell.moves[0] + 6.7535) < 1e-4; });
        std::vector<double> slopes;
        for (const Point corner : own->costs)
            if (corner.x > 1)
                slopes.push_back(12.5 * corner.y / corner.x);
        COMPARE_WITHIN(std::ranges::max(slopes), 0.323625, 5e-7);
        COMPARE_WITHIN(std::ranges::min(slopes), -0.108696, 5e-7);
        for (const CostPatch& patch : map.patches)
            if (Dice dice(1); patch.cell == own - map.cells.begin())
                QCOMPARE(labelsText(patch.labels, controller),
                         somewhereIn(patch.costs, dice).y > 0 ? "CV1-HI CV2-LO" : "CV2-LO CV1-HI");
    }

    void cellsTileTheWindowAndSolveToTheirMoves() {
        int cells = 0;
        for (unsigned seed = 1; seed <= 240; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            Controller controller =
                seed % 8 == 0 ? sitePlant(seed, 30, 63) : randomController(dice, {.wholeNumbers = seed % 8 < 3});
            if (seed % 8 == 3)
                controller = restated(controller, randomUnits(dice, controller));
            if (seed % 8 == 4) {
                controller = sitePlant(seed, 10, 20);
                addSiteSettings(dice, controller);
            }
            const int first = dice.whole(0, count(controller.mvs) - 2);
            const CostMap map = mapOf(controller, {first, first + 1});
            checkCells(controller, map, dice);
            QVERIFY(!QTest::currentTestFailed());
            cells += count(map.cells);
        }
        QVERIFY(cells > 700);
    }

    void costsWithNoOptimumHaveCellsOfTheirOwn() {
        int unbounded = 0;
        for (unsigned seed = 1; seed <= 100; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            Controller controller = randomController(dice, {.mvs = 3, .cvs = 3, .features = false});
            for (Mv& mv : controller.mvs)
                mv.high = infinity;
            for (Cv& cv : controller.cvs)
                cv.low = -infinity;
            const CostMap map = mapOf(controller, {0, 2});
            checkCells(controller, map, dice);
            QVERIFY(!QTest::currentTestFailed());
            unbounded +=
                std::ranges::any_of(map.cells, [](const CostCell& cell) { return cell.moves.empty(); }) ? 1 : 0;
        }
        QVERIFY(unbounded > 20);
    }

    void patchesHaveTheLabelsOfTheirCosts() {
        double right = 0;
        constexpr int plants = 6;
        for (unsigned seed = 1; seed <= plants; ++seed) {
            Dice dice(seed);
            const Controller controller = sitePlant(seed, 14, 30);
            const CostMap map =
                mapOf(controller, suggestMvs(controller, explain(controller), Others::Follow), CostDetail::Patches);
            for (const CostPatch& patch : map.patches) {
                const std::vector<Label> labels =
                    explainAt(controller, map, somewhereIn(patch.costs, dice)).pairing.labels;
                if (patch.labels == std::array{labels[map.mvs[0]], labels[map.mvs[1]]})
                    right += areaWithin(patch.costs) / windowArea(map);
            }
        }
        COMPARE_WITHIN(right / plants, 1, 0.005);
    }

    void aRecordWithoutCostsHasNoMap() {
        Controller controller = paperController();
        controller.mvs[1].cost = unknown;
        Progress progress;
        const CostMap map = costMapOf(controller, {0, 1}, {{-1, -1}, {1, 1}}, CostDetail::Cells, progress);
        QVERIFY(map.cells.empty());
        QVERIFY(map.status == CostMapStatus::MissingInputs);
    }
};

SHADOWPAIR_SUITE(CostMapTest);

} // namespace shadowpair::test

#include "cost_map_test.moc"
