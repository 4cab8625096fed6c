#include "core/controller/costs.h"
#include "core/pairing/scaling.h"
#include "tests/support/checks.h"
#include "tests/support/controllers.h"

#include <glpk.h>

namespace shadowpair::test {
namespace {

/// Solves a controller whose limits all have penalties as one weighted LP, with a column for each violation. Returns
/// the moves, and then the objective.
std::vector<double> solvedAsOneWeightedLp(const Controller& controller) {
    const int n = count(controller.mvs);
    glp_prob* lp = glp_create_prob();
    glp_add_cols(lp, n);
    for (int mv = 0; mv < n; ++mv) {
        const Mv& own = controller.mvs[mv];
        glp_set_col_bnds(lp, mv + 1, GLP_DB, own.low - own.value, own.high - own.value);
        glp_set_obj_coef(lp, mv + 1, own.cost);
    }
    // sign·(gains·moves) - violation ≤ sign·distance
    const auto addLimit = [&](VariableRef ref, double distance, double sign, double penalty) {
        if (std::isinf(distance))
            return;
        const int violation = glp_add_cols(lp, 1);
        glp_set_col_bnds(lp, violation, GLP_LO, 0, 0);
        glp_set_obj_coef(lp, violation, penalty);
        std::vector<int> columns{0, violation};
        std::vector<double> entries{0, -1};
        for (int mv = 0; mv < n; ++mv) {
            columns.push_back(mv + 1);
            entries.push_back(sign *
                              (ref.kind == Kind::Cv ? controller.gains(ref.index, mv) : (mv == ref.index ? 1 : 0)));
        }
        const int row = glp_add_rows(lp, 1);
        glp_set_mat_row(lp, row, n + 1, columns.data(), entries.data());
        glp_set_row_bnds(lp, row, GLP_UP, 0, sign * distance);
    };
    for (const VariableRef ref : controller.mvsAndCvs()) {
        const double origin =
            ref.kind == Kind::Mv ? controller.mvs[ref.index].value : controller.cvs[ref.index].prediction;
        if (ref.kind == Kind::Cv) {
            const Cv& cv = controller.cvs[ref.index];
            addLimit(ref, cv.low - origin, -1, cv.penaltyLow);
            addLimit(ref, cv.high - origin, 1, cv.penaltyHigh);
        }
        for (const double sign : {-1.0, 1.0})
            if (const SiteSettings& site = controller.site(ref); site.externalTarget)
                addLimit(ref, *site.externalTarget + sign * site.targetRange - origin, sign, site.targetPenalty);
    }
    glp_smcp settings;
    glp_init_smcp(&settings);
    settings.msg_lev = GLP_MSG_OFF;
    glp_simplex(lp, &settings);
    std::vector<double> answer(n + 1, glp_get_obj_val(lp));
    for (int mv = 0; mv < n; ++mv)
        answer[mv] = glp_get_col_prim(lp, mv + 1);
    glp_delete_prob(lp);
    return answer;
}

Controller withRanksAsScales(Controller controller, double epsilon) {
    const std::vector<int> ranks = costRanksOf(controller);
    const auto scale = [&](auto& variable) {
        variable.cost *= std::pow(epsilon, std::ranges::find(ranks, variable.site.costRank) - ranks.begin());
        variable.site.costRank = defaultCostRank;
    };
    std::ranges::for_each(controller.mvs, scale);
    std::ranges::for_each(controller.cvs, scale);
    return controller;
}

/// Two feeds share a capacity of 15, and each may go to 10. The first earns 1 and the second 3.
Controller feedsSharingCapacity() {
    Controller feeds = makeController({-1, -3}, {{1, 1}});
    feeds.mvs[0].low = feeds.mvs[1].low = 0;
    feeds.mvs[0].high = feeds.mvs[1].high = 10;
    feeds.cvs[0].high = 15;
    return feeds;
}

} // namespace

class CostTermsTest : public QObject {
    Q_OBJECT

private slots:
    void anEarlierCostRankOverrulesALargerCost() {
        Controller feeds = feedsSharingCapacity();
        feeds.mvs[0].site.costRank = 10;
        feeds.mvs[1].site.costRank = 20;
        const Explanation answer = explain(feeds);
        QCOMPARE(labelsText(answer.pairing.labels, feeds), "MV-HI CV1-HI");
        QCOMPARE(answer.objective, -25);
        QCOMPARE(answer.pairing.holdingRank({Kind::Mv, 0}), 10);
        QCOMPARE(answer.pairing.holdingRank({Kind::Cv, 0}), 20);
        QCOMPARE(answer.pairing.mvPrices[0], -1);
        QCOMPARE(answer.pairing.cvPrices[0], -3);
    }

    void aLimitIsPassedOnceThatPaysMoreThanItsPenalty() {
        Controller feeds = feedsSharingCapacity();
        feeds.cvs[0].penaltyHigh = 2;
        QCOMPARE(labelsText(explain(feeds).pairing.labels, feeds), "CV1-HI MV-HI");
        feeds.cvs[0].penaltyHigh = 0.25;
        const Explanation passed = explain(feeds);
        QCOMPARE(labelsText(passed.pairing.labels, feeds), "MV-HI MV-HI");
        QCOMPARE(passed.objective, -40 + 5 * 0.25);
        QVERIFY(passed.status == SolveStatus::Relaxed && !passed.givenUp.at(0).rank);
        QCOMPARE(passed.pairing.mvPrices, (std::vector{-0.75, -2.75}));
    }

    void aPenaltyThatIsTooSmallLeavesTheLpUnbounded() {
        Controller open = makeController({-1}, {{1}});
        open.cvs[0].high = 5;
        open.cvs[0].penaltyHigh = 0.5;
        QCOMPARE(explain(open).runaways, std::vector{0});
    }

    void costRanksEqualSteeplyScaledCosts() {
        int compared = 0;
        int chosenByLaterRanks = 0;
        for (unsigned seed = 0; seed < 600; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            Controller ranked = randomController(dice, {.features = seed % 2 == 0});
            const int ranks = seed % 3 == 0 ? 3 : 2;
            addCostRanks(dice, ranked, ranks);
            // Scaled by a price that vanishes in the first rank, Π has no limit.
            ranked.normalisation = allNormalisations[seed / 6 % (allNormalisations.size() - 1)];
            const Explanation exact = explain(ranked);
            const Explanation scaled = explain(withRanksAsScales(ranked, ranks == 3 ? 1e-4 : 1e-6));
            QVERIFY(exact.answered() && scaled.answered());
            const int first = costRanksOf(ranked).front();
            if (costOfMoves(ranked, scaled.moves, first) > costOfMoves(ranked, exact.moves, first) + 1e-6)
                continue; // The scale was not steep enough.
            for (int mv = 0; mv < count(ranked.mvs); ++mv)
                COMPARE_WITHIN(exact.mvTargets[mv], scaled.mvTargets[mv], 1e-6);
            if (scaled.pairing.tied) // The smallest scaled costs can fall within the tolerance of a tie.
                continue;
            QCOMPARE(labelsText(exact.pairing.labels, ranked), labelsText(scaled.pairing.labels, ranked));
            ++compared;
            chosenByLaterRanks += std::ranges::any_of(exact.pairs, &Pair::byCostRank) ? 1 : 0;
        }
        QVERIFY2(compared > 500 && chosenByLaterRanks > 30,
                 qPrintable(QString("%1 %2").arg(compared).arg(chosenByLaterRanks)));
    }

    void penaltiesEqualOneWeightedLp() {
        int relaxed = 0;
        for (unsigned seed = 0; seed < 400; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            Controller controller = randomController(dice, {.features = false});
            addPenalties(dice, controller);
            for (Cv& cv : controller.cvs) {
                cv.penaltyLow = std::min(cv.penaltyLow, dice.between(5, 50));
                cv.penaltyHigh = std::min(cv.penaltyHigh, dice.between(5, 50));
                cv.rankLow = cv.rankHigh = defaultRank;
            }
            const Explanation answer = explain(controller);
            const std::vector<double> expected = solvedAsOneWeightedLp(controller);
            COMPARE_WITHIN(answer.objective, expected.back(), 1e-7 * (1 + std::abs(expected.back())));
            COMPARE_WITHIN(costOfMoves(controller, answer.moves, defaultCostRank) +
                               penaltiesAfter(controller, answer.moves),
                           answer.objective, 1e-7);
            for (int mv = 0; !answer.active.dualDegenerate && mv < count(controller.mvs); ++mv)
                COMPARE_WITHIN(answer.moves[mv], expected[mv], 1e-6);
            QVERIFY(wronglyPriced(controller, answer.active, answer.pairing, answer.bindingRanks).empty());
            relaxed += answer.status == SolveStatus::Relaxed ? 1 : 0;
        }
        QVERIFY(relaxed > 100);
    }

    void aWarmStartGivesTheColdAnswer() {
        for (unsigned seed = 0; seed < 120; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            Controller controller = randomController(dice, {.wholeNumbers = seed % 3 == 0});
            addCostRanks(dice, controller, 3);
            addPenalties(dice, controller);
            Solver solver;
            for (int interval = 0; interval < 15; ++interval) {
                controller.cvs[dice.whole(0, count(controller.cvs) - 1)].prediction += dice.whole(-2, 2);
                const Explanation warm = explain(controller, solver);
                const Explanation cold = explain(controller);
                QVERIFY(cold.answered() && warm.active == cold.active);
                QCOMPARE(warm.pairing.labels, cold.pairing.labels);
            }
        }
    }
};

SHADOWPAIR_SUITE(CostTermsTest);

} // namespace shadowpair::test

#include "cost_terms_test.moc"
