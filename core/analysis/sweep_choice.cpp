#include "core/analysis/sweep_choice.h"

#include <cmath>

namespace shadowpair {

VariableRef variableWorthSweeping(const Explanation& now) {
    if (!now.givenUp.empty())
        return {Kind::Cv, now.givenUp.front().cv};
    return {Kind::Mv, now.pairs.empty() ? 0 : std::ranges::min(now.pairs, {}, &Pair::mv).mv};
}

Field fieldWorthSweeping(const Controller& controller, const Explanation& now, VariableRef variable) {
    if (variable.kind == Kind::Cv) {
        const CvState state = now.active.cvs[variable.index];
        const bool atLow = (isConstrained(state) || isGivenUp(state)) && sideOf(state) == Side::Low;
        return atLow || std::isinf(controller.cvs[variable.index].highInForce()) ? Field::Low : Field::High;
    }
    const MvState state = now.active.mvs[variable.index];
    if (now.givenUp.empty() || (state != MvState::AtLow && state != MvState::AtHigh))
        return Field::Cost;
    return state == MvState::AtLow ? Field::Low : Field::High;
}

} // namespace shadowpair
