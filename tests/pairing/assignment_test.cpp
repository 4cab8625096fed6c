#include "tests/support/checks.h"
#include "tests/support/controllers.h"

#include <map>

namespace shadowpair::test {
namespace {

struct Permutation {
    std::vector<int> rowOfColumn;
    double total = 0;
};

/// Returns the assignments without a forbidden pair, in the order of the tie rule.
std::vector<Permutation> allowedPermutations(const Matrix& penalty) {
    std::vector<Permutation> all;
    std::vector<int> rows = firstIndices(penalty.rows());
    do {
        double total = 0;
        for (int column = 0; column < count(rows); ++column)
            total += penalty(rows[column], column);
        if (total < infinity)
            all.push_back({rows, total});
    } while (std::ranges::next_permutation(rows).found);
    return all;
}

Matrix randomPenalties(Dice& dice, bool manyTies) {
    const int size = dice.whole(1, 6);
    Matrix penalty(size, size);
    for (double& cell : penalty.cells()) {
        cell = manyTies ? dice.whole(-3, 1) / 3.0 : dice.between(-1, 1);
        if (dice.chance(0.3))
            cell = infinity;
    }
    return penalty;
}

} // namespace

class AssignmentTest : public QObject {
    Q_OBJECT

private slots:
    void equalsBruteForce() {
        std::map<int, Assignment> lastOfSize;
        for (unsigned seed = 0; seed < 3000; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            const Matrix penalty = randomPenalties(dice, seed % 2 == 0);
            const auto all = allowedPermutations(penalty);
            const auto assignment = Assignment::solve(penalty, {});
            QCOMPARE(assignment.has_value(), !all.empty());
            if (!assignment)
                continue;
            const double least = std::ranges::min(all, {}, &Permutation::total).total;
            const auto chosen = std::ranges::find_if(all, [&](const auto& one) { return one.total <= least + 1e-9; });
            QCOMPARE(assignment->rowOfColumn(), chosen->rowOfColumn);
            Assignment& start = lastOfSize[penalty.rows()];
            start = Assignment::solve(penalty, start).value_or(Assignment());
            QCOMPARE(start.rowOfColumn(), chosen->rowOfColumn);
            for (int column = 0; column < penalty.columns(); ++column) {
                double without = infinity;
                for (const Permutation& other : all)
                    if (other.rowOfColumn[column] != chosen->rowOfColumn[column])
                        without = std::min(without, other.total);
                const auto runnerUp = assignment->runnerUp(penalty, column);
                QCOMPARE(runnerUp.has_value(), without < infinity);
                if (runnerUp)
                    COMPARE_WITHIN(runnerUp->margin, without - least, 1e-12);
            }
        }
    }

    void findsAPlantedOptimumAtEverySize() {
        for (int size = 1; size <= 70; ++size) {
            const SeedNote note(size);
            Dice dice(size);
            std::vector<int> planted = firstIndices(size);
            std::vector<double> rowPrices(size);
            for (int i = 0; i < size; ++i) {
                std::swap(planted[i], planted[dice.whole(0, i)]);
                rowPrices[i] = dice.between(-5, 5); // so that every column wants the same rows
            }
            Matrix penalty(size, size);
            for (int column = 0; column < size; ++column)
                for (int row = 0; row < size; ++row)
                    penalty(row, column) = rowPrices[row] + (row == planted[column] ? 0
                                                             : dice.chance(0.2)     ? infinity
                                                                                    : dice.between(0.01, 1));
            const Assignment assignment = Assignment::solve(penalty, {}).value_or(Assignment());
            QCOMPARE(assignment.rowOfColumn(), planted);
            QVERIFY(!assignment.tied(penalty));
        }
    }
};

SHADOWPAIR_SUITE(AssignmentTest);

} // namespace shadowpair::test

#include "assignment_test.moc"
