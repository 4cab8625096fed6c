#include "core/controller/costs.h"

#include "core/controller/limits.h"

#include <algorithm>
#include <cmath>

namespace shadowpair {
namespace {

bool isPenalised(const Cv& cv) {
    return cv.penaltyLow < infinity || cv.penaltyHigh < infinity || cv.site.targetPenalty < infinity;
}

/// `reached` is the variable's target, in straight units.
double penaltiesAt(const Controller& controller, VariableRef ref, double reached) {
    const SiteSettings& site = controller.site(ref);
    double sum = 0;
    const auto pay = [&](Side side, double limit, double outward) {
        if (const double beyond = outward * (reached - site.transform.straight(limit)); beyond > 0)
            sum += beyond * penaltyOf(controller, ref, side).value_or(0);
    };
    if (ref.kind == Kind::Cv) {
        pay(Side::Low, limitInForce(controller, ref, Side::Low).value, -1);
        pay(Side::High, limitInForce(controller, ref, Side::High).value, 1);
    }
    if (hasTarget(controller, ref))
        for (const double outward : {-1.0, 1.0})
            pay(Side::Target, site.externalTarget.value_or(0) + outward * site.targetRange, outward);
    return sum;
}

} // namespace

std::vector<int> costRanksOf(const Controller& controller) {
    std::vector<int> ranks;
    const auto note = [&](const auto& variable) {
        if (std::abs(variable.cost) > 0 && std::ranges::count(ranks, variable.site.costRank) == 0)
            ranks.push_back(variable.site.costRank);
    };
    std::ranges::for_each(controller.mvs, note);
    std::ranges::for_each(controller.cvs, note);
    if (ranks.empty())
        ranks.push_back(defaultCostRank);
    std::ranges::sort(ranks);
    return ranks;
}

std::vector<double> costsThroughCvs(const Controller& controller, std::optional<int> rank) {
    std::vector<double> costs;
    for (int index = 0; index < count(controller.cvs); ++index)
        if (const Cv& cv = controller.cvs[index]; std::abs(cv.cost) > 0 &&
                                                  rank.value_or(cv.site.costRank) == cv.site.costRank &&
                                                  controller.serves({Kind::Cv, index})) {
            costs.resize(controller.mvs.size());
            for (int mv = 0; mv < count(costs); ++mv)
                costs[mv] += controller.gains(index, mv) * cv.cost;
        }
    return costs;
}

Field penaltyField(Side side) {
    return side == Side::Target ? Field::TargetPenalty : (side == Side::Low ? Field::PenaltyLow : Field::PenaltyHigh);
}

std::optional<double> penaltyOf(const Controller& controller, VariableRef ref, Side side) {
    double penalty = infinity;
    if (side == Side::Target)
        penalty = controller.site(ref).targetPenalty;
    else if (ref.kind == Kind::Cv)
        penalty = side == Side::Low ? controller.cvs[ref.index].penaltyLow : controller.cvs[ref.index].penaltyHigh;
    return penalty < infinity ? std::optional(penalty) : std::nullopt;
}

bool hasPenalties(const Controller& controller) {
    return std::ranges::any_of(controller.cvs, isPenalised) ||
           std::ranges::any_of(controller.mvs, [](const Mv& mv) { return mv.site.targetPenalty < infinity; });
}

bool hasSimpleCost(const Controller& controller) {
    return !hasPenalties(controller) && costRanksOf(controller).size() == 1;
}

double penaltiesAfter(const Controller& controller, std::span<const double> moves) {
    const auto reached = [](const Transform& transform, double origin, double change) {
        return transform.straight(origin) + transform.direction() * change;
    };
    double sum = 0;
    for (int index = 0; index < count(moves); ++index)
        if (const Mv& mv = controller.mvs[index]; mv.site.targetPenalty < infinity)
            sum += penaltiesAt(controller, {Kind::Mv, index}, reached(mv.site.transform, mv.value, moves[index]));
    for (int index = 0; index < count(controller.cvs); ++index) {
        const Cv& cv = controller.cvs[index];
        if (!isPenalised(cv))
            continue;
        double change = 0;
        for (int mv = 0; mv < count(moves); ++mv)
            change += controller.gains(index, mv) != 0 ? controller.gains(index, mv) * moves[mv] : 0;
        sum += penaltiesAt(controller, {Kind::Cv, index}, reached(cv.site.transform, cv.prediction, change));
    }
    return sum;
}

double costOfMoves(const Controller& controller, std::span<const double> moves, int rank) {
    const std::vector<double> throughCvs = costsThroughCvs(controller, rank);
    double sum = 0;
    for (int mv = 0; mv < count(moves); ++mv) {
        const double own = costInRank(controller.mvs[mv], rank) * moves[mv];
        sum +=
            (controller.mvs[mv].minMove ? std::abs(own) : own) + (throughCvs.empty() ? 0 : throughCvs[mv] * moves[mv]);
    }
    return sum;
}

} // namespace shadowpair
