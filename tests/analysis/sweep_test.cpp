#include "core/analysis/sweep.h"
#include "core/controller/diagnostic.h"
#include "tests/support/checks.h"
#include "tests/support/controllers.h"

namespace shadowpair::test {
namespace {

Explanation explainWith(Controller controller, VariableRef variable, Field field, double value) {
    setField(controller, variable, field, value);
    return explain(controller);
}

double unitOf(const Units& units, VariableRef variable, Field field) {
    const double unit = (variable.kind == Kind::Mv ? units.mvs : units.cvs)[variable.index];
    return field == Field::Cost ? units.cost / unit : unit;
}

bool sameMoves(const Explanation& a, const Explanation& b) {
    return std::ranges::equal(a.moves, b.moves, [](double x, double y) { return std::abs(x - y) < 1e-8; });
}

} // namespace

class SweepTest : public QObject {
    Q_OBJECT

    Progress m_progress{1};

    /// `inward` is +1 at the start of a range and -1 at its end.
    static void checkEnd(const Controller& controller, const Ranging& ranging, double Range::* end, double inward) {
        const Explanation now = explain(controller);
        const auto at = [&](double value) { return explainWith(controller, ranging.variable, ranging.field, value); };
        const auto inside = [&](double edge) {
            return std::isinf(edge) ? ranging.value - 100 * inward : edge + 1e-4 * (ranging.value - edge);
        };
        const FieldValue opposite =
            getField(controller, ranging.variable, ranging.field == Field::Low ? Field::High : Field::Low);
        const auto canPass = [&](double edge) {
            const bool ramp = ranging.variable.kind == Kind::Cv && edge == 0;
            return std::isfinite(edge) && (ranging.field == Field::Cost || (opposite != FieldValue(edge) && !ramp));
        };
        const double optimum = ranging.optimum.*end;
        const double pairing = ranging.pairing.*end;
        QVERIFY(at(inside(pairing)).pairing.labels == now.pairing.labels);
        if (canPass(pairing))
            QVERIFY(at(pairing - 1e-6 * inward).pairing.labels != now.pairing.labels);
        if (ranging.field == Field::Cost) {
            QVERIFY(sameMoves(at(inside(optimum)), now));
            QVERIFY(!canPass(optimum) || !sameMoves(at(optimum - 1e-6 * inward), now));
        } else {
            COMPARE_WITHIN(at(inside(optimum)).objective - now.objective,
                           ranging.price * (inside(optimum) - ranging.value), 1e-7);
        }
    }

private slots:
    void thePapersBreakpoints() {
        const Controller paper = paperController();
        const auto segments = sweep(paper, {Kind::Mv, 1}, Field::Cost, {-0.2, 0.5}, m_progress).segments;
        QCOMPARE(count(segments), 4);
        COMPARE_WITHIN(segments[0].range.to, -0.108696, 1e-6);
        QCOMPARE(segments[1].range.to, 0.0);
        COMPARE_WITHIN(segments[2].range.to, 0.323625, 1e-6);
        QVERIFY(!segments[1].sameVertex && segments[2].sameVertex && !segments[3].sameVertex);
        QCOMPARE(labelsText(segments[1].labels, paper), "CV2-LO CV1-HI");
        const Ranging cost = findRanges(paper, m_progress).at(1);
        COMPARE_WITHIN(cost.optimum.from, -0.108696, 1e-6);
        QCOMPARE(cost.pairing.from, 0.0);
        COMPARE_WITHIN(cost.pairing.to, 0.323625, 1e-6);
        const Range shown = suggestRange(paper, {Kind::Mv, 1}, Field::Cost, m_progress);
        QVERIFY(shown.from < -0.11 && shown.from > -2 && shown.to > 0.33 && shown.to < 2);
    }

    void thePenaltyDifferenceFollowsThePapersClosedForm() {
        for (const double cost : {-0.108, -0.05, 0.001, 0.1, 0.108}) {
            const Pairing pairing = explainWith(paperController(), {Kind::Mv, 1}, Field::Cost, cost).pairing;
            const Matrix& penalty = pairing.penalty;
            const auto term = [&](int cv) {
                return pairing.inverse(1, cv) * std::copysign(1, pairing.cvPrices[cv]) /
                       std::abs(pairing.inverse(0, cv));
            };
            COMPARE_WITHIN(penalty(0, 0) + penalty(1, 1) - penalty(0, 1) - penalty(1, 0),
                           cost / 12.5 * (term(0) - term(1)), 1e-12);
        }
    }

    void aBoundedStretchBetweenUnboundedOnesIsFound() {
        Controller controller = makeController({-1, 0}, {{1, 0.001}, {1, 0.002}});
        controller.cvs[0].high = controller.cvs[1].high = 1;
        const auto segments = sweep(controller, {Kind::Mv, 1}, Field::Cost, {-50, 50}, m_progress).segments;
        QVERIFY(segments.front().status == SolveStatus::Unbounded && segments.back().status == SolveStatus::Unbounded);
        COMPARE_WITHIN(segments.front().range.to, -0.002, 1e-12);
        COMPARE_WITHIN(segments.back().range.from, -0.001, 1e-12);
    }

    void aLimitStopsAtItsOpposite() {
        const Sweep cut = sweep(paperController(), {Kind::Cv, 0}, Field::High, {-5, 5}, m_progress);
        QCOMPARE(cut.segments.front().range.from, -0.7);
        QVERIFY(cut.cutAt == -0.7 && !cut.ignored);
        QVERIFY_THROWS_EXCEPTION(InputError,
                                 sweep(paperController(), {Kind::Cv, 0}, Field::High, {-5, -4}, m_progress));
        QVERIFY_THROWS_EXCEPTION(InputError,
                                 sweep(paperController(), {Kind::Cv, 0}, Field::RankLow, {0, 1}, m_progress));
    }

    void segmentsMatchDirectSolvesInAnyUnits() {
        for (unsigned seed = 0; seed < 900; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            const Controller controller = randomController(dice, {.wholeNumbers = seed % 4 == 0});
            const Field field = std::array{Field::Cost, Field::Low, Field::High}[seed % 3];
            const VariableRef ref{field == Field::Cost || dice.chance(0.4) ? Kind::Mv : Kind::Cv, dice.whole(0, 4)};
            const Units units = randomUnits(dice, controller);
            const double unit = unitOf(units, ref, field);
            const auto segments = sweep(controller, ref, field, {-25, 25}, m_progress).segments;
            const auto others =
                sweep(restated(controller, units), ref, field, {-25 * unit, 25 * unit}, m_progress).segments;
            QCOMPARE(others.size(), segments.size());
            for (int i = 0; i < count(segments); ++i) {
                const SweepSegment& segment = segments[i];
                COMPARE_WITHIN(others[i].range.to / unit, segment.range.to, 1e-6);
                QVERIFY(i == 0 || segment.range.from == segments[i - 1].range.to);
                for (const double share : {0.00123, dice.between(0.1, 0.9), 0.99877}) {
                    const Explanation direct =
                        explainWith(controller, ref, field, std::lerp(segment.range.from, segment.range.to, share));
                    QCOMPARE(labelsText(segment.labels, controller), labelsText(direct.pairing.labels, controller));
                    QCOMPARE(segment.givenUp.size(), direct.givenUp.size());
                    COMPARE_WITHIN(std::lerp(segment.objectiveFrom, segment.objectiveTo, share), direct.objective,
                                   1e-7);
                }
            }
        }
    }

    void rangesMatchFiniteDifferencesInAnyUnits() {
        for (unsigned seed = 0; seed < 100; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            const Controller controller = randomController(dice);
            const Units units = randomUnits(dice, controller);
            const auto rangings = findRanges(controller, m_progress);
            const auto others = findRanges(restated(controller, units), m_progress);
            QCOMPARE(others.size(), rangings.size());
            for (int i = 0; i < count(rangings); ++i) {
                const Ranging& ranging = rangings[i];
                checkEnd(controller, ranging, &Range::from, 1);
                checkEnd(controller, ranging, &Range::to, -1);
                if (QTest::currentTestFailed())
                    return;
                const double unit = unitOf(units, ranging.variable, ranging.field);
                COMPARE_WITHIN(std::atan(others[i].optimum.to / unit), std::atan(ranging.optimum.to), 1e-6);
                COMPARE_WITHIN(std::atan(others[i].pairing.from / unit), std::atan(ranging.pairing.from), 1e-6);
            }
        }
    }
};

SHADOWPAIR_SUITE(SweepTest);

} // namespace shadowpair::test

#include "sweep_test.moc"
