#include "core/present/explore/blocker_words.h"

#include "core/controller/limits.h"
#include "core/present/common/words.h"

#include <fmt/format.h>

namespace shadowpair {
namespace {

/// Such as "high limit of 25 kPa (rank 10)". Two equal limits are a setpoint.
std::string softLimitWords(const Controller& controller, VariableRef ref, Side side) {
    const bool setpoint = side <= Side::High && limitInForce(controller, ref, Side::Low).value ==
                                                    limitInForce(controller, ref, Side::High).value;
    return fmt::format("{} ({})", limitWords(controller, ref, setpoint ? Side::Setpoint : side),
                       standingWords(controller, ref, side));
}

} // namespace

std::string blockerWords(const Blocker& blocker, const Controller& controller) {
    using enum Blocker::State;
    const VariableRef ref = blocker.variable;
    const Variable& variable = controller.variable(ref);
    const std::string& name = variable.name;
    switch (blocker.state) {
    case AtHardLimit: return fmt::format("{} at its {}", name, limitWords(controller, ref, blocker.side));
    case AtSoftLimit: return fmt::format("{} at its {}", name, softLimitWords(controller, ref, blocker.side));
    case GivenUp:
        return fmt::format("{} already {} its {}", name, blocker.side == Side::Target ? "off" : "past",
                           softLimitWords(controller, ref, blocker.side));
    case OutOfService: return name + " out of service";
    case SwitchedOff: return name + " switched off with subcontroller " + controller.site(ref).subcontrollers.front();
    case Wound: {
        const Blocked way = controller.mvs[ref.index].blocked;
        return fmt::format("{} {}", name, blockedWords(way == Blocked::None ? Blocked::Both : way));
    }
    case Clamped:
        return name + " clamped at " + withUnit(clampedLimit(controller, ref, blocker.side).value, variable.unit);
    case AtStep:
        return name + " at its step limit of " +
               withUnit(controller.mvs[ref.index].maxStep,
                        controller.site(ref).transform ? "transformed units" : variable.unit);
    case Returning: break;
    }
    return fmt::format("{} heading back to its {}", name, limitWords(controller, ref, blocker.side));
}

} // namespace shadowpair
