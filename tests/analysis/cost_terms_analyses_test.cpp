#include "core/analysis/causes.h"
#include "core/analysis/cost_map.h"
#include "core/analysis/diagnosis.h"
#include "core/analysis/incidents.h"
#include "core/analysis/sweep.h"
#include "core/controller/costs.h"
#include "tests/money/two_feeds.h"
#include "tests/support/checks.h"

namespace shadowpair::test {

/// Cost ranks and penalties, wherever a setting works.
class CostTermsAnalysesTest : public QObject {
    Q_OBJECT

    static Controller rankedAndPenalised(Dice& dice, unsigned seed) {
        Controller controller = randomController(dice, {.mvs = 4, .cvs = 5, .features = false});
        if (seed % 3 != 0)
            addCostRanks(dice, controller, 2);
        if (seed % 3 != 1)
            addPenalties(dice, controller);
        return controller;
    }

    Progress m_progress;

private slots:
    void everySweepAgreesWithSolvingAgain() {
        int ofPenalties = 0;
        for (unsigned seed = 0; seed < 24; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            const Controller controller = rankedAndPenalised(dice, seed);
            for (const VariableRef ref : controller.mvsAndCvs())
                for (const Field field : sweptFields(controller, ref)) {
                    const double now = sampleOfSetting(controller, {field, ref});
                    const Range allowed = allowedRange(controller, ref, field);
                    if (std::isinf(now) || allowed.from == allowed.to)
                        continue;
                    ofPenalties += field >= Field::TargetPenalty ? 1 : 0;
                    const Range range{std::max(now - 4, allowed.from), std::min(now + 4, allowed.to)};
                    for (const SweepSegment& segment : sweep(controller, ref, field, range, m_progress).segments) {
                        Controller there = controller;
                        setField(there, ref, field, std::lerp(segment.range.from, segment.range.to, 0.3));
                        const Explanation answer = explain(there);
                        COMPARE_WITHIN(answer.objective, std::lerp(segment.objectiveFrom, segment.objectiveTo, 0.3),
                                       1e-6);
                        QCOMPARE(labelsText(segment.labels, there), labelsText(answer.pairing.labels, there));
                    }
                }
        }
        QVERIFY(ofPenalties > 50);
    }

    void eachCellOfTheCostMapHasOneOptimumAndTheRegionHasItAsAVertex() {
        for (unsigned seed = 0; seed < 60; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            const Controller controller = rankedAndPenalised(dice, seed);
            const CostMap map = costMapOf(controller, {0, 1}, {{-5, -5}, {5, 5}}, CostDetail::Cells, m_progress);
            double area = 0;
            for (const CostCell& cell : map.cells) {
                area += areaWithin(cell.costs);
                for (int corner = 0; corner < count(cell.costs); ++corner) {
                    Controller there = controller;
                    for (const auto& [mv, axis] : {std::pair(0, &Point::x), {1, &Point::y}}) {
                        there.mvs[mv].cost = 0.9 * cell.costs[corner].*axis;
                        for (const Point other : cell.costs)
                            there.mvs[mv].cost += 0.1 * other.*axis / count(cell.costs);
                    }
                    const Explanation answer = explain(there);
                    for (int mv = 0; mv < count(cell.moves); ++mv)
                        COMPARE_WITHIN(cell.moves[mv], answer.moves[mv], 1e-6);
                }
            }
            COMPARE_WITHIN(area, 100, 1e-6);
            const Explanation answer = explain(controller);
            for (const Others others : {Others::Stay, Others::Follow}) {
                const Region region = regionOf(controller, answer, {0, 1}, others);
                COMPARE_WITHIN(region.optimum.value_or(Point{unknown}).x, answer.moves[0], 1e-6);
                for (const RegionVertex& vertex : region.vertices)
                    QVERIFY(answer.status == SolveStatus::Relaxed ||
                            region.cost.x * (vertex.move.x - answer.moves[0]) +
                                    region.cost.y * (vertex.move.y - answer.moves[1]) >
                                -1e-6);
            }
        }
    }

    void aClampCostsThePenaltyThatItBringsOn() {
        // The capacity has a target of 15, missed by 2.5 at 4 a unit once the first feed is cut to 5.
        Controller feeds = twoFeeds();
        feeds.cvs[0].site.externalTarget = 15;
        feeds.cvs[0].site.targetPenalty = 4;
        for (const Source source : {Source::Replay, Source::Recorded, Source::Reconciled}) {
            const Review review =
                reviewOfFeeds(feeds, {{"MV1.high", stretches({{60, 10}, {60, 5}, {60, 10}})}}, source);
            const IncidentLog log = findIncidents(review, {0, 180}, m_progress);
            COMPARE_WITHIN(log.total.value_or(0), 5 * 3 - 2.5 * 1 + 2.5 * 4, 1e-6);
        }
    }

    void columnsChangeCostRanksAndPenaltiesAndAreCauses() {
        const Review review = reviewOfFeeds(twoFeeds(), {{"MV1.cost_rank", stretches({{10, 1}, {10, 2}, {10, 1}})},
                                                         {"CV1.penalty_high", stretches({{20, 9}, {10, 0.5}})}});
        const Scenario& scenario = review.actual->scenario;
        QCOMPARE(labelsText(review.actual->analysis.outcomeAt(15).labels, scenario.model), "CV1-HI MV-HI");
        QVERIFY(review.actual->analysis.outcomeAt(25).relaxed());
        for (const auto& [to, mv, input, amount] :
             {std::tuple(15, 0, "MV1.cost_rank", -2.5), {25, 1, "CV1.penalty_high", 2.5}}) {
            const Causes causes = findCauses(scenario, review.edits, 5, to, m_progress);
            const Effect effect = causes.mvs[mv].effects.at(0);
            QCOMPARE(causes.causes[effect.cause].input, input);
            COMPARE_WITHIN(effect.amount, amount, 1e-9);
        }
    }

    void targetsThatRestOnNoLimitAreNotSearchedForSettings_data() {
        QTest::addColumn<double>("response");
        QTest::newRow("lively") << 1.0;
        QTest::newRow("drifting by less than the precision in each interval") << 2e-4;
    }

    void targetsThatRestOnNoLimitAreNotSearchedForSettings() {
        // A quadratic objective keeps both feeds between their limits, wherever the prediction wanders.
        QFETCH(double, response);
        Columns columns;
        for (int row = 0; row < 600; ++row) {
            const double prediction = 2 * std::sin(row / 37.0) + std::sin(row / 11.3);
            const std::array moves{4 - 0.3 * response * prediction, 3 - 0.2 * response * prediction};
            for (const auto& [name, sample] : {std::pair("MV1.value", 0.0),
                                               {"MV2.value", 0.0},
                                               {"MV1.target", moves[0]},
                                               {"MV2.target", moves[1]},
                                               {"CV1.prediction", prediction},
                                               {"CV1.target", prediction + moves[0] + moves[1]}})
                columns[name].push_back(sample);
        }
        const Diagnosis diagnosis = diagnose(scenarioOf(twoFeeds(), tagsOf(columns)), m_progress);
        QVERIFY(diagnosis.lacksVertices && diagnosis.suspects.empty());

        // A limit that is not on file also leaves too few, but its target stands still.
        Controller clamped = twoFeeds();
        clamped.mvs[0].high = 8;
        std::erase_if(columns, [](const auto& column) { return column.first.ends_with("target"); });
        addTargets(columns, clamped);
        const Diagnosis found = diagnose(scenarioOf(twoFeeds(), tagsOf(columns)), m_progress);
        QVERIFY(!found.lacksVertices && !found.suspects.empty());
    }
};

SHADOWPAIR_SUITE(CostTermsAnalysesTest);

} // namespace shadowpair::test

#include "cost_terms_analyses_test.moc"
