#include "core/pairing/explanation.h"

#include "core/controller/eigen_view.h"
#include "core/controller/limits.h"
#include "core/controller/validation.h"
#include "core/optimizer/tolerances.h"
#include "core/pairing/conditioning.h"
#include "core/pairing/scaling.h"

#include <algorithm>

namespace shadowpair {
namespace {

Preference preferenceOf(const Pairing& pairing, int row, int column) {
    const double penalty = pairing.penalty(row, column);
    if (isFirstChoice(pairing, row, column))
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
        pair.preference = preferenceOf(pairing, row, column);
        pair.bindingRank = explanation.bindingRanks.cvs[pair.cv];
        if (const auto runnerUp = pairing.assignment.runnerUp(pairing.penalty, column)) {
            pair.margin = runnerUp->margin;
            pair.byCostRank = runnerUp->margin == 0 && !pairing.tied && !pairing.laterTerms.empty();
            pair.runnerUpMv = pairing.mvs[runnerUp->row];
        }
    }
    return pairs;
}

/// Returns whether some MV helps one given-up limit only by harming the other.
bool pullApart(const Controller& controller, const GiveUp& a, const GiveUp& b) {
    const auto pull = [&](const GiveUp& lost, int mv) {
        const double gain = lost.kind == Kind::Cv ? controller.gains(lost.cv, mv) : (lost.cv == mv ? 1 : 0);
        return (lost.above() ? gain : -gain) * controller.site(lost.variable()).transform.direction();
    };
    for (int mv = 0; mv < count(controller.mvs); ++mv)
        if (controller.serves({Kind::Mv, mv}) && pull(a, mv) * pull(b, mv) < 0)
            return true;
    return false;
}

std::vector<DefaultEceChoice> findDefaultEceChoices(const Controller& controller, const Explanation& explanation) {
    std::vector<DefaultEceChoice> choices;
    for (const GiveUp& lost : explanation.givenUp) {
        if (!lost.rank)
            continue;
        std::vector<Label> rivals;
        const auto consider = [&](VariableRef ref, Side side) {
            if (rankOf(controller, ref, side) == lost.rank &&
                (!eceOf(controller, ref, side) || !eceOf(controller, lost.variable(), lost.side)))
                rivals.emplace_back(GivenUpLimit{ref, side});
        };
        for (const Pair& pair : explanation.pairs)
            for (const Side side : {Side::Low, Side::High, Side::Target})
                if (pair.bindingRank == lost.rank &&
                    (pair.side == side || (pair.side == Side::Setpoint && side != Side::Target)))
                    consider({Kind::Cv, pair.cv}, side);
        for (const GiveUp& other : explanation.givenUp)
            if (&other > &lost && pullApart(controller, lost, other))
                consider(other.variable(), other.side);
        if (!rivals.empty())
            choices.push_back({lost.label(), *lost.rank, std::move(rivals)});
    }
    return choices;
}

std::optional<int> findMvAtHugeLimit(const Controller& controller, const Explanation& explanation) {
    for (int mv = 0; mv < count(controller.mvs); ++mv)
        if (const double value = controller.mvs[mv].value; Label(explanation.active.mvs[mv]).atOwnLimit() &&
                                                           value != 0 &&
                                                           standsForNone(explanation.mvTargets[mv], value))
            return mv;
    return {};
}

void leaveUnpaired(Explanation& explanation) {
    const std::size_t n = explanation.active.mvs.size();
    const std::size_t m = explanation.active.cvs.size();
    for (const MvState state : explanation.active.mvs)
        explanation.pairing.labels.emplace_back(state);
    explanation.pairing.costs.assign(n, unknown);
    explanation.pairing.mvPrices.assign(n, unknown);
    explanation.pairing.cvPrices.assign(m, unknown);
    explanation.bindingRanks.mvs.resize(n);
    explanation.bindingRanks.cvs.resize(m);
}

std::vector<GiveUp> listGiveUps(const Controller& controller, const Explanation& explanation) {
    std::vector<GiveUp> givenUp;
    for (const auto& [ref, side, above] : explanation.active.givenUpLimits()) {
        const double target = (ref.kind == Kind::Mv ? explanation.mvTargets : explanation.cvTargets)[ref.index];
        const double amount = std::abs(target - limitInForce(controller, ref, side).value) -
                              (side == Side::Target ? controller.site(ref).targetRange : 0);
        givenUp.push_back({ref.index, side, std::isfinite(amount) ? amount : unknown, rankOf(controller, ref, side),
                           ref.kind, side == Side::Target && above});
    }
    return givenUp;
}

/// Restates the moves, and returns G_A⁻¹, in engineering units at the targets.
Matrix toEngineeringUnits(const Controller& controller, Matrix inverse, Explanation& explanation) {
    const std::vector<int> mvs = explanation.active.freeMvs();
    const std::vector<int> cvs = explanation.active.constrainedCvs();
    for (int row = 0; row < inverse.rows(); ++row)
        for (int column = 0; column < inverse.columns(); ++column)
            inverse(row, column) *=
                controller.cvs[cvs[column]].site.transform.slopeAtTarget(explanation.cvTargets[cvs[column]]) /
                controller.mvs[mvs[row]].site.transform.slopeAtTarget(explanation.mvTargets[mvs[row]]);
    for (int i = 0; i < count(controller.mvs); ++i) {
        const Mv& mv = controller.mvs[i];
        if (mv.site.transform && explanation.moves[i] != 0)
            explanation.moves[i] = explanation.mvTargets[i] - mv.value;
        if (MvState& state = explanation.active.mvs[i];
            mv.site.transform.direction() < 0 && isFree(state) && state != MvState::Free)
            state = state == MvState::FreeRising ? MvState::FreeFalling : MvState::FreeRising;
    }
    explanation.linearised =
        std::make_shared<const Controller>(linearisedAt(controller, explanation.mvTargets, explanation.cvTargets));
    return inverse;
}

/// Returns the exact target of a variable that rests on this side. `reached` is where the rounded sums put it.
double restingPlace(const Controller& controller, VariableRef ref, Side side, double reached) {
    if (side == Side::Step)
        return reached;
    const double limit = limitInForce(controller, ref, side).value;
    return side == Side::Target ? limit + std::copysign(controller.site(ref).targetRange, reached - limit) : limit;
}

template <typename Item, typename Key, typename KeyOf>
const Item* findByKey(const std::vector<Item>& items, Key key, KeyOf keyOf) {
    const auto found = std::ranges::find(items, key, keyOf);
    return found == items.end() ? nullptr : &*found;
}

} // namespace

const Pair* Explanation::pairOfMv(int mv) const {
    return findByKey(pairs, mv, &Pair::mv);
}

const Pair* Explanation::pairOfCv(int cv) const {
    return findByKey(pairs, cv, &Pair::cv);
}

const GiveUp* Explanation::giveUpOf(VariableRef variable) const {
    return findByKey(givenUp, variable, &GiveUp::variable);
}

Targets targetsOf(const Controller& controller, const Solution& solution) {
    const auto moved = [](const Transform& transform, double from, double move) {
        return move == 0 ? from : transform.engineering(transform.linear(from) + move);
    };
    Targets targets{std::vector<double>(controller.mvs.size()), std::vector<double>(controller.cvs.size())};
    for (int i = 0; i < count(targets.mvs); ++i) {
        const MvState state = solution.active.mvs[i];
        double& target = targets.mvs[i] =
            moved(controller.mvs[i].site.transform, controller.mvs[i].value, solution.moves[i]);
        if (Label(state).atOwnLimit())
            target = restingPlace(controller, {Kind::Mv, i}, state == MvState::AtHigh ? Side::High : Side::Low, target);
        else if (state == MvState::OnTarget)
            target = restingPlace(controller, {Kind::Mv, i}, Side::Target, target);
    }
    for (int j = 0; j < count(targets.cvs); ++j) {
        const Cv& cv = controller.cvs[j];
        double& target = targets.cvs[j] =
            moved(cv.site.transform, cv.prediction, view(controller.gains).row(j).dot(view(solution.moves)));
        if (const CvState state = solution.active.cvs[j]; isConstrained(state))
            target = restingPlace(controller, {Kind::Cv, j}, sideOf(state), target);
    }
    return targets;
}

Explanation explain(const Controller& controller) {
    Solver solver;
    return explain(controller, solver);
}

Explanation explain(const Controller& controller, Solver& solver) {
    const Solution& solution = solver.solve(controller);
    if (!hasOptimum(solution.status)) {
        const bool unbounded = solution.status == SolveStatus::Unbounded && !findFigureWithoutLogarithm(controller);
        return {.status = solution.status, .runaways = unbounded ? unboundedMvs(controller) : std::vector<int>()};
    }
    Targets targets = targetsOf(controller, solution);
    Explanation explanation = explainSolution(controller, solution, std::move(targets.mvs), std::move(targets.cvs));
    explanation.defaultEceChoices = findDefaultEceChoices(controller, explanation);
    explanation.mvAtHugeLimit = findMvAtHugeLimit(controller, explanation);
    return explanation;
}

Explanation explainSolution(const Controller& controller, const Solution& solution, std::vector<double> mvTargets,
                            std::vector<double> cvTargets) {
    Explanation explanation{.status = solution.status,
                            .active = solution.active,
                            .objective = solution.objective,
                            .moves = solution.moves,
                            .mvTargets = std::move(mvTargets),
                            .cvTargets = std::move(cvTargets)};
    explanation.givenUp = listGiveUps(controller, explanation);
    Matrix inverse = solution.inverse ? *solution.inverse : Matrix();
    if (hasTransforms(controller))
        inverse = toEngineeringUnits(controller, std::move(inverse), explanation);
    if (!solution.inverse) {
        leaveUnpaired(explanation);
        return explanation;
    }
    const Controller& priced = explanation.inOwnUnits(controller);
    pair(priced, explanation.active, inverse, explanation.moves, explanation.pairing);
    explanation.bindingRanks = findBindingRanks(priced, explanation.active, explanation.pairing);
    explanation.pairs = listPairs(explanation);
    explanation.condition = scaledCondition(priced, explanation.pairing);
    return explanation;
}

} // namespace shadowpair
