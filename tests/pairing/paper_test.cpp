#include "tests/support/checks.h"
#include "tests/support/controllers.h"

namespace shadowpair::test {
namespace {

/// `printed` goes row by row.
void compareCells(const Matrix& matrix, const std::array<double, 4>& printed, double lastDigit) {
    for (int cell = 0; cell < 4; ++cell)
        COMPARE_WITHIN(matrix(cell / 2, cell % 2), printed[cell], lastDigit / 2);
}

} // namespace

/// The figures that Siang and O'Connor print for their example, each to its last digit.
class PaperTest : public QObject {
    Q_OBJECT

private slots:
    void optimumAndPrices() {
        const Explanation explanation = explain(paperController());
        QVERIFY(explanation.status == SolveStatus::Optimal && !explanation.degenerate());
        COMPARE_WITHIN(explanation.moves[0], -6.7535, 5e-5);
        COMPARE_WITHIN(explanation.moves[1], -76.648, 5e-4);
        COMPARE_WITHIN(explanation.pairing.cvPrices[0], -56.22, 5e-3);
        COMPARE_WITHIN(explanation.pairing.cvPrices[1], 1.95, 5e-3);
        QCOMPARE(explanation.pairing.cvPrices[2], 0.0);
    }

    void matrices() {
        const Pairing pairing = explain(paperController()).pairing;
        compareCells(pairing.inverse, {-6.5094, 0.0814, 251.4239, 9.3572}, 1e-4);
        compareCells(pairing.contributions, {-81.37, 1.02, 25.14, 0.94}, 1e-2);
        compareCells(pairing.corrected, {-81.37, -1.02, 25.14, -0.94}, 1e-2);
        compareCells(pairing.penalty, {-1, -1, 0.309, -0.92}, 1e-3);
    }

    void pairs() {
        const Controller controller = paperController();
        const Explanation explanation = explain(controller);
        QCOMPARE(labelsText(explanation.pairing.labels, controller), "CV1-HI CV2-LO");
        COMPARE_WITHIN(explanation.pairing.assignment.total(), -1.92, 5e-3);
        COMPARE_WITHIN(explanation.pairing.assignment.total() + explanation.pairs[0].margin.value_or(0), -0.69, 5e-3);
        QVERIFY(explanation.pairs[0].preference == Preference::FirstChoice);
        QVERIFY(explanation.pairs[1].preference == Preference::NextBest);
    }

    void pairsFlipWithTheSignOfTheSecondCost() {
        Controller controller = paperController();
        for (const double cost : {-0.1, -1e-6, 1e-6, 0.32}) {
            controller.mvs[1].cost = cost;
            QCOMPARE(labelsText(explain(controller).pairing.labels, controller),
                     cost < 0 ? "CV2-LO CV1-HI" : "CV1-HI CV2-LO");
        }
    }
};

SHADOWPAIR_SUITE(PaperTest);

} // namespace shadowpair::test

#include "paper_test.moc"
