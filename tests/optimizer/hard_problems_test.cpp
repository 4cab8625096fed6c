#include "core/io/controller/controller_file.h"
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
