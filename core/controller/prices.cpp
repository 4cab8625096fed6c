#include "core/controller/prices.h"

#include "core/controller/costs.h"
#include "core/controller/limits.h"

#include <algorithm>

namespace shadowpair {
namespace {

double spendingOn(const SiteSettings& site, double origin, double move) {
    const double target = site.transform.engineering(site.transform.linear(origin) + move);
    return site.price.value_or(0) * (std::isfinite(target) ? target : move);
}

} // namespace

Valuation valuationOf(const Controller& controller) {
    const auto isPriced = [](const auto& variable) { return variable.site.price.has_value(); };
    return std::ranges::any_of(controller.mvs, isPriced) || std::ranges::any_of(controller.cvs, isPriced)
               ? Valuation::Prices
               : Valuation::LpCosts;
}

double spendingAfter(const Controller& controller, std::span<const double> moves) {
    double sum = 0;
    for (int mv = 0; mv < count(moves); ++mv)
        sum += spendingOn(controller.mvs[mv].site, controller.mvs[mv].value, moves[mv]);
    for (int cv = 0; cv < count(controller.cvs); ++cv) {
        if (!controller.cvs[cv].site.price)
            continue;
        double move = 0;
        for (int mv = 0; mv < count(moves); ++mv)
            move += controller.gains(cv, mv) * moves[mv];
        sum += spendingOn(controller.cvs[cv].site, controller.cvs[cv].prediction, move);
    }
    return sum;
}

std::vector<double> unitCostsOfMvs(const Controller& controller, Valuation valuation) {
    const bool priced = valuation == Valuation::Prices;
    std::vector<double> costs = priced ? std::vector<double>() : costsThroughCvs(controller);
    costs.resize(controller.mvs.size());
    for (int mv = 0; mv < count(costs); ++mv) {
        const Mv& own = controller.mvs[mv];
        for (int cv = 0; priced && cv < count(controller.cvs); ++cv) {
            const SiteSettings& site = controller.cvs[cv].site;
            costs[mv] += site.price.value_or(0) * controller.gains(cv, mv) /
                         site.transform.slopeAtTarget(controller.cvs[cv].prediction);
        }
        costs[mv] += priced || own.minMove ? 0 : own.knownCost();
        costs[mv] = costs[mv] * own.site.transform.slopeAtTarget(own.value) + (priced ? own.site.price.value_or(0) : 0);
    }
    return costs;
}

} // namespace shadowpair
