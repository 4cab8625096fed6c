#include "core/controller/limits.h"

#include "core/controller/costs.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace shadowpair {
namespace {

/// Restates a variable's gains and cost, and the amounts in its linear units, in units `factor` times as large.
void rescale(Controller& controller, VariableRef ref, double factor) {
    const auto shrink = [&](std::optional<double>& amount) { amount = amount.value_or(1) / std::abs(factor); };
    if (factor == 1)
        return;
    shrink(controller.site(ref).targetEce);
    controller.site(ref).targetPenalty *= std::abs(factor);
    if (const int i = ref.index; ref.kind == Kind::Mv) {
        controller.mvs[i].cost *= factor;
        for (int cv = 0; cv < count(controller.cvs); ++cv)
            controller.gains(cv, i) *= factor;
    } else {
        controller.cvs[i].cost *= factor;
        controller.cvs[i].penaltyLow *= std::abs(factor);
        controller.cvs[i].penaltyHigh *= std::abs(factor);
        shrink(controller.cvs[i].eceLow);
        shrink(controller.cvs[i].eceHigh);
        for (Matrix* gains : {&controller.gains, &controller.ffGains})
            for (int input = 0; input < gains->columns() && i < gains->rows(); ++input)
                (*gains)(i, input) /= factor;
    }
}

void straighten(Controller& controller, VariableRef ref) {
    SiteSettings& site = controller.site(ref);
    const Transform transform = std::exchange(site.transform, {});
    const auto convert = [&](auto&... figures) { ((figures = transform.straight(figures)), ...); };
    if (ref.kind == Kind::Mv)
        convert(controller.mvs[ref.index].value, controller.mvs[ref.index].low, controller.mvs[ref.index].high);
    else
        convert(controller.cvs[ref.index].prediction, controller.cvs[ref.index].low, controller.cvs[ref.index].high);
    convert(site.engineeringLow, site.engineeringHigh);
    if (site.externalTarget) {
        // A range that reaches below zero has no lower end under a logarithm. Any far one will do.
        constexpr double farBelow = 1e3;
        const double high = transform.straight(*site.externalTarget + site.targetRange);
        const double low = transform.straight(*site.externalTarget - site.targetRange);
        site.targetRange = std::isinf(low) ? farBelow : (high - low) / 2;
        site.externalTarget = high - site.targetRange;
    }
    rescale(controller, ref, transform.direction());
}

} // namespace

bool standsForNone(double limit, double size) {
    // A real limit can be far from a variable that is shut off, so a stand-in must also be a figure such as 99999.
    const double far = std::abs(limit);
    const double decade = std::pow(10.0, std::round(std::log10(far)));
    const bool allNines = far >= 99'999 && far < decade && decade - far <= 1;
    const bool typedAsNone = allNines || (far >= 1e6 && far == decade) || far >= 1e12;
    return typedAsNone && far > (allNines ? 5 : 1000) * (std::isnan(size) ? 0 : std::abs(size));
}

double spanBetween(double low, double high, double origin) {
    const double size = std::fmax(std::abs(origin), std::max({low, -high, 0.0}));
    return standsForNone(low, size) || standsForNone(high, size) ? infinity : high - low;
}

Limit clampedLimit(const Controller& controller, VariableRef ref, Side side) {
    const bool low = side == Side::Low;
    const SiteSettings& site = controller.site(ref);
    Limit limit{low ? -infinity : infinity, low ? Field::Low : Field::High};
    if (ref.kind == Kind::Mv)
        limit.value = low ? controller.mvs[ref.index].low : controller.mvs[ref.index].high;
    else if (!controller.serves(ref) || controller.cvs[ref.index].rank(side) == ignoredRank)
        return limit;
    else if (controller.cvs[ref.index].hasLevelLimits()) // Its engineering limits are levels too.
        return {0, limit.field};
    else
        limit.value = controller.cvs[ref.index].limit(side);
    if (limit.value < site.engineeringLow)
        limit = {site.engineeringLow, Field::EngineeringLow};
    if (limit.value > site.engineeringHigh)
        limit = {site.engineeringHigh, Field::EngineeringHigh};
    if (low && limit.value <= 0 && site.transform.isLogarithm())
        limit.value = -infinity;
    return limit;
}

Limit limitInForce(const Controller& controller, VariableRef ref, Side side) {
    const SiteSettings& site = controller.site(ref);
    const double step = ref.kind == Kind::Mv ? controller.mvs[ref.index].maxStep : controller.cvs[ref.index].maxStep;
    if (side == Side::Target)
        return {site.externalTarget.value_or(unknown), Field::ExternalTarget};
    if (side == Side::Step)
        return {step, Field::MaxStep};
    const Limit limit = clampedLimit(controller, ref, side);
    if (ref.kind == Kind::Mv || step == infinity || !controller.serves(ref) ||
        controller.cvs[ref.index].rank(side) == ignoredRank)
        return limit;
    const double origin = site.transform.straight(controller.cvs[ref.index].prediction);
    const double distance = site.transform.straight(limit.value) - origin;
    return std::abs(distance) > step
               ? Limit{site.transform.fromStraight(origin + std::copysign(step, distance)), Field::MaxStep}
               : limit;
}

bool hasTarget(const Controller& controller, VariableRef ref) {
    const SiteSettings& site = controller.site(ref);
    return site.externalTarget && site.targetRank != ignoredRank && controller.serves(ref);
}

bool isBounded(const Controller& controller, int cv) {
    const VariableRef ref{Kind::Cv, cv};
    const Cv& own = controller.cvs[cv];
    const auto binds = [&](Side side) {
        return own.rank(side) != ignoredRank &&
               (own.maxStep < infinity || !std::isinf(clampedLimit(controller, ref, side).value));
    };
    return controller.serves(ref) && (binds(Side::Low) || binds(Side::High) || hasTarget(controller, ref));
}

std::string limitWords(const Controller& controller, VariableRef ref, Side side) {
    const Limit limit = limitInForce(controller, ref, side);
    const SiteSettings& site = controller.site(ref);
    const bool engineering = limit.field == Field::EngineeringLow || limit.field == Field::EngineeringHigh;
    const bool clipped = limit.field == Field::MaxStep && side != Side::Step;
    const std::string unit = side == Side::Step && site.transform ? "transformed units" : controller.variable(ref).unit;
    return fmt::format("{} of {}{}{}", engineering ? fieldWords(limit.field) : sideWords(side),
                       withUnit(limit.value, unit),
                       side == Side::Target && site.targetRange > 0 ? " ± " + formatNumber(site.targetRange) : "",
                       clipped ? ", one step from its prediction" : "");
}

std::optional<int> rankOf(const Controller& controller, VariableRef ref, Side side) {
    if (penaltyOf(controller, ref, side))
        return std::nullopt;
    return side == Side::Target ? controller.site(ref).targetRank : controller.cvs[ref.index].rank(side);
}

std::optional<double> eceOf(const Controller& controller, VariableRef ref, Side side) {
    return side == Side::Target ? controller.site(ref).targetEce : controller.cvs[ref.index].ece(side);
}

bool lacksOrigins(const Controller& controller) {
    return std::ranges::any_of(controller.mvsAndCvs(), [&](VariableRef ref) {
        return ref.kind == Kind::Mv
                   ? controller.serves(ref) && std::isnan(controller.mvs[ref.index].value)
                   : isBounded(controller, ref.index) && std::isnan(controller.cvs[ref.index].prediction);
    });
}

bool hasTransforms(const Controller& controller) {
    const auto has = [](const auto& variable) { return static_cast<bool>(variable.site.transform); };
    return std::ranges::any_of(controller.mvs, has) || std::ranges::any_of(controller.cvs, has);
}

Controller straightened(Controller controller) {
    for (const VariableRef ref : controller.mvsAndCvs())
        if (controller.site(ref).transform)
            straighten(controller, ref);
    return controller;
}

Controller linearisedAt(Controller controller, std::span<const double> mvTargets, std::span<const double> cvTargets) {
    for (const VariableRef ref : controller.mvsAndCvs()) {
        const Transform transform = std::exchange(controller.site(ref).transform, {});
        const double target = (ref.kind == Kind::Mv ? mvTargets : cvTargets)[ref.index];
        rescale(controller, ref, transform.slopeAtTarget(target));
    }
    return controller;
}

} // namespace shadowpair
