#include "core/analysis/health.h"
#include "core/present/explore/repair_words.h"
#include "tests/support/checks.h"
#include "tests/support/sites.h"

namespace shadowpair::test {
namespace {

/// By brute force, of the blocks that are not exactly collinear.
double worstRelativeGain(const Matrix& gains) {
    double worst = 0;
    for (int a = 0; a < gains.rows(); ++a)
        for (int b = 0; b < a; ++b)
            for (int i = 0; i < gains.columns(); ++i)
                for (int j = 0; j < i; ++j) {
                    const double straight = gains(a, i) * gains(b, j);
                    const double crossed = gains(a, j) * gains(b, i);
                    const double larger = std::max(std::abs(straight), std::abs(crossed));
                    if (std::abs(straight - crossed) > 1e-12 * larger)
                        worst = std::max(worst, larger / std::abs(straight - crossed));
                }
    return worst;
}

} // namespace

class GainRepairTest : public QObject {
    Q_OBJECT

private slots:
    void aNearlyCollinearBlockBecomesExactlySo() {
        const GainRepair repair = repairGains(makeController({1, 1}, {{1, 0.5}, {2, 1.02}}), 2);
        QCOMPARE(repair.gains(1, 1), 1);
        QCOMPARE(repair.changed, 1);
        QCOMPARE(repairWords(repair),
                 "1 gain changed, by at most 2%. Blocks with a relative gain above 2: 1 before, 0 after.");
    }

    void itKeepsItsBounds() {
        for (unsigned seed = 1; seed <= 60; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            Controller controller =
                seed % 2 == 0 ? sitePlant(seed, 12, 25) : randomController(dice, {.mvs = 8, .cvs = 12});
            controller = restated(controller, randomUnits(dice, controller));
            const double threshold = dice.between(1.5, 30);
            const GainRepair repair = repairGains(controller, threshold);
            QVERIFY(worstRelativeGain(repair.gains) <= threshold * (1 + 1e-9));
            QCOMPARE(repair.blocksAfter, 0);
            QCOMPARE(repair.blocksBefore > 0, worstRelativeGain(controller.gains) > threshold);
            for (int i = 0; i < count(repair.gains.cells()); ++i) {
                const double old = controller.gains.cells()[i];
                COMPARE_WITHIN(repair.gains.cells()[i], old, std::abs(old) / (2 * threshold - 1) * (1 + 1e-9));
            }
            controller.gains = repair.gains;
            QCOMPARE(repairGains(controller, threshold).changed, 0);
        }
    }

    void aThresholdOfOneIsRefused() { QVERIFY_THROWS_EXCEPTION(InputError, repairGains(paperController(), 1)); }
};

SHADOWPAIR_SUITE(GainRepairTest);

} // namespace shadowpair::test

#include "gain_repair_test.moc"
