#include "core/analysis/highlights.h"

#include "core/controller/limits.h"

#include <cmath>
#include <tuple>

namespace shadowpair {

bool hasIntent(const Controller& model) {
    return std::ranges::any_of(model.mvs, [](const Mv& mv) { return !mv.ideal.empty(); });
}

std::vector<int> oddMvsOfOutcomes(const Run& run, const Controller& model) {
    std::vector<std::vector<Label>> expected(model.mvs.size());
    for (int mv = 0; mv < count(expected); ++mv)
        for (const LabelCount& entry : run.whole.mvs[mv])
            if (hasIntent(model) ? intentOf(entry.label, mv, model) != Intent::NotIdeal : expected[mv].empty())
                expected[mv].push_back(entry.label);
    std::vector<int> odd;
    for (const Outcome& outcome : run.analysis.outcomes) {
        int& mvs = odd.emplace_back();
        for (int mv = 0; mv < count(outcome.labels); ++mv)
            mvs += std::ranges::count(expected[mv], outcome.labels[mv]) == 0 ? 1 : 0;
    }
    return odd;
}

bool needsAttention(const Controller& controller, const Explanation& now, int mv, const Tally* usual) {
    constexpr double rarePercent = 5;
    const Label label = now.pairing.labels[mv];
    if (const Intent intent = intentOf(label, mv, controller); intent != Intent::None)
        return intent == Intent::NotIdeal;
    switch (label.state()) {
    case MvState::OutOfService:
    case MvState::Fixed:
    case MvState::Wound:
    case MvState::Unresolved: return true;
    default:
        return now.giveUpOf({Kind::Mv, mv}) != nullptr ||
               (usual != nullptr && usual->percent(usual->countOf(mv, label)) < rarePercent);
    }
}

int mvWorthExplaining(const Causes& causes, const Controller& controller) {
    return std::ranges::max(firstIndices(count(causes.mvs)), {}, [&](int index) {
        const Mv& mv = controller.mvs[index];
        const MvChange& change = causes.mvs[index];
        const double span = spanBetween(mv.low, mv.high, change.before);
        const double range = std::isfinite(span) && span > 0 ? span : std::abs(change.before) + std::abs(change.after);
        const bool relabelled = std::ranges::any_of(
            causes.steps, [&](const StoryStep& step) { return std::ranges::count(step.mvs, index) > 0; });
        return std::tuple(change.label.state() != MvState::OutOfService, relabelled,
                          range > 0 ? std::abs(change.after - change.before) / range : 0);
    });
}

VariableRef variableWorthSweeping(const Explanation& now) {
    if (!now.givenUp.empty())
        return now.givenUp.front().variable();
    return {Kind::Mv, now.pairs.empty() ? 0 : std::ranges::min(now.pairs, {}, &Pair::mv).mv};
}

Field fieldWorthSweeping(const Controller& controller, const Explanation& now, VariableRef variable) {
    if (variable.kind == Kind::Cv) {
        const CvState state = now.active.cvs[variable.index];
        const bool atLow = (isConstrained(state) || isGivenUp(state)) && sideOf(state) == Side::Low;
        const bool low = atLow || std::isinf(clampedLimit(controller, variable, Side::High).value);
        return clampedLimit(controller, variable, low ? Side::Low : Side::High).field;
    }
    const MvState state = now.active.mvs[variable.index];
    if (now.givenUp.empty() || (state != MvState::AtLow && state != MvState::AtHigh))
        return Field::Cost;
    return clampedLimit(controller, variable, state == MvState::AtLow ? Side::Low : Side::High).field;
}

} // namespace shadowpair
