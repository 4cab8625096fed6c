#include "core/pairing/explanation.h"

#include "core/controller/eigen_view.h"
#include "core/controller/text.h"
#include "core/optimizer/tolerances.h"
#include "core/pairing/conditioning.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace shadowpair {
namespace {

Preference preferenceOf(double penalty) {
    if (penalty <= -1 + tolerance::tiedPenalty)
        return Preference::FirstChoice;
    if (penalty == 0)
        return Preference::Costless;
    return penalty < 0 ? Preference::NextBest : Preference::Opposing;
}

std::vector<Pair> listPairs(const Explanation& explanation) {
    const Pairing& pairing = explanation.pairing;
    std::vector<Pair> pairs(pairing.cvs.size());
    for (int column = 0; column < count(pairs); ++column) {
        const int row = pairing.assignment.rowOfColumn()[column];
        Pair& pair = pairs[column];
        pair.mv = pairing.mvs[row];
        pair.cv = pairing.cvs[column];
        pair.side = sideOf(explanation.active.cvs[pair.cv]);
        pair.penalty = pairing.penalty(row, column);
        pair.preference = preferenceOf(pair.penalty);
        pair.heldBy = explanation.holders.cvs[pair.cv];
        if (const auto runnerUp = pairing.assignment.runnerUp(pairing.penalty, column)) {
            pair.margin = runnerUp->margin;
            pair.runnerUpMv = pairing.mvs[runnerUp->row];
        }
    }
    return pairs;
}

/// Whether some MV helps one given-up limit only by harming the other.
bool pullApart(const Controller& controller, const GiveUp& a, const GiveUp& b) {
    const double sameSide = a.side == b.side ? 1 : -1;
    for (int mv = 0; mv < count(controller.mvs); ++mv)
        if (controller.mvs[mv].inService && sameSide * controller.gains(a.cv, mv) * controller.gains(b.cv, mv) < 0)
            return true;
    return false;
}

/// A default ECE has no units, so restating a CV in other units could change which limit is given up.
void warnOfDefaultEces(const Controller& controller, Explanation& explanation) {
    for (const GiveUp& lost : explanation.givenUp) {
        std::vector<std::string> rivals;
        const auto consider = [&](int cv, Side side) {
            if (controller.cvs[cv].rank(side) == lost.rank &&
                (!controller.cvs[cv].ece(side) || !controller.cvs[lost.cv].ece(lost.side)))
                rivals.push_back(limitName(controller.cvs[cv].name, side));
        };
        for (const Pair& pair : explanation.pairs)
            for (const Side side : {Side::Low, Side::High})
                if (pair.heldBy == lost.rank && (pair.side == side || pair.side == Side::Setpoint))
                    consider(pair.cv, side);
        for (const GiveUp& other : explanation.givenUp)
            if (other.cv > lost.cv && pullApart(controller, lost, other))
                consider(other.cv, other.side);
        if (!rivals.empty())
            explanation.warnings.push_back(fmt::format(
                "A default ECE decides between {} and {} at rank {}. It has no units, so give these limits ECEs.",
                limitName(controller.cvs[lost.cv].name, lost.side), listed(rivals), lost.rank));
    }
}

void warnOfDegeneracy(Explanation& explanation) {
    std::vector<std::string> reasons;
    if (explanation.active.surplus)
        reasons.emplace_back("more limits are tight than the optimum needs, so a fixed rule chose the active ones");
    if (explanation.active.tieBroken)
        reasons.emplace_back("ranks and costs leave a choice, so least movement decided");
    else if (explanation.pairing.unpriced)
        reasons.emplace_back("an active limit has no price");
    if (!reasons.empty())
        explanation.warnings.push_back(
            fmt::format("Degenerate: {}. Another explanation may be as valid.", joined(reasons, "; ")));
}

Explanation explainNoOptimum(const Controller& controller, SolveStatus status) {
    Explanation explanation;
    explanation.status = status;
    if (status == SolveStatus::Uncertified) {
        explanation.warnings.emplace_back("No answer passed the optimality conditions, so none is shown. Look for "
                                          "gains that are collinear in all but their last digits.");
        return explanation;
    }
    explanation.runaways = runawayMvs(controller);
    std::vector<std::string> names;
    for (const int mv : explanation.runaways)
        names.push_back(controller.mvs[mv].name);
    explanation.warnings.push_back(
        fmt::format("The LP is unbounded: nothing stops {}. Add a limit or a max_step.", listed(names)));
    return explanation;
}

void leaveUnpaired(Explanation& explanation) {
    const std::size_t n = explanation.active.mvs.size();
    const std::size_t m = explanation.active.cvs.size();
    for (const MvState state : explanation.active.mvs)
        explanation.pairing.labels.emplace_back(state);
    explanation.pairing.costs.assign(n, unknown);
    explanation.pairing.mvPrices.assign(n, unknown);
    explanation.pairing.cvPrices.assign(m, unknown);
    explanation.holders.mvs.resize(n);
    explanation.holders.cvs.resize(m);
}

const Pair* findPair(const std::vector<Pair>& pairs, int Pair::* member, int index) {
    const auto found = std::ranges::find(pairs, index, member);
    return found == pairs.end() ? nullptr : &*found;
}

} // namespace

std::string_view preferenceWords(Preference preference) {
    constexpr std::array words{"first choice", "next best", "costless", "opposing"};
    return words[static_cast<std::size_t>(preference)];
}

const Pair* Explanation::pairOfMv(int mv) const {
    return findPair(pairs, &Pair::mv, mv);
}

const Pair* Explanation::pairOfCv(int cv) const {
    return findPair(pairs, &Pair::cv, cv);
}

Explanation explain(const Controller& controller) {
    Solver solver;
    return explain(controller, solver);
}

Explanation explain(const Controller& controller, Solver& solver) {
    const Solution& solution = solver.solve(controller);
    if (!hasOptimum(solution.status))
        return explainNoOptimum(controller, solution.status);
    // A target at a limit is that limit, not a sum that rounds to nearly it.
    std::vector<double> mvTargets(controller.mvs.size());
    for (int i = 0; i < count(mvTargets); ++i) {
        const Mv& mv = controller.mvs[i];
        const MvState state = solution.active.mvs[i];
        mvTargets[i] =
            Label(state).atOwnLimit() ? (state == MvState::AtHigh ? mv.high : mv.low) : mv.value + solution.moves[i];
    }
    std::vector<double> cvTargets(controller.cvs.size());
    for (int j = 0; j < count(cvTargets); ++j) {
        const Cv& cv = controller.cvs[j];
        const CvState state = solution.active.cvs[j];
        cvTargets[j] = isConstrained(state) ? cv.limit(sideOf(state))
                                            : cv.prediction + view(controller.gains).row(j).dot(view(solution.moves));
    }
    Explanation explanation = explainSolution(controller, solution, std::move(mvTargets), std::move(cvTargets));
    warnOfDefaultEces(controller, explanation);
    return explanation;
}

Explanation explainSolution(const Controller& controller, const Solution& solution, std::vector<double> mvTargets,
                            std::vector<double> cvTargets) {
    Explanation explanation;
    explanation.status = solution.status;
    explanation.active = solution.active;
    explanation.objective = solution.objective;
    explanation.moves = solution.moves;
    explanation.mvTargets = std::move(mvTargets);
    explanation.cvTargets = std::move(cvTargets);
    for (int j = 0; j < count(controller.cvs); ++j)
        if (isGivenUp(solution.active.cvs[j])) {
            const Side side = sideOf(solution.active.cvs[j]);
            const Cv& cv = controller.cvs[j];
            const double amount = std::abs(explanation.cvTargets[j] - cv.limit(side));
            explanation.givenUp.push_back({j, side, std::isfinite(amount) ? amount : unknown, cv.rank(side)});
        }
    if (!solution.inverse) {
        leaveUnpaired(explanation);
        return explanation;
    }
    pair(controller, solution.active, *solution.inverse, solution.moves, explanation.pairing);
    explanation.holders = findHolders(controller, solution.active, explanation.pairing);
    explanation.pairs = listPairs(explanation);
    warnOfDegeneracy(explanation);
    explanation.condition = scaledCondition(controller, explanation.pairing);
    if (explanation.condition > illConditioned)
        explanation.warnings.push_back(
            fmt::format("Ill-conditioned: the active gains have a scaled condition number of {}, so small errors in "
                        "them can change the moves, prices and pairs.",
                        formatNumber(explanation.condition, 3)));
    return explanation;
}

} // namespace shadowpair
