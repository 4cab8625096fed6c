#include "core/analysis/causes/cause_story.h"

#include "core/controller/limits.h"
#include "core/present/words.h"

#include <fmt/format.h>

#include <ranges>

namespace shadowpair::analysis {
namespace {

constexpr std::size_t mostClauses = 3;
constexpr double leastShareTold = 0.1; // of the largest effect

/// For a label that is not a pair.
std::string_view mvTrigger(Label label) {
    switch (label.state()) {
    case MvState::AtLow: return "reached its low limit";
    case MvState::AtHigh: return "reached its high limit";
    case MvState::Fixed: return "was clamped";
    case MvState::Step: return "was stopped by its largest step";
    case MvState::AtRest: return "came to rest";
    case MvState::Wound: return "was stopped by wind-up";
    case MvState::OnTarget: return "reached its external target";
    case MvState::Inferred: return "was held by something not on file";
    default: return "stopped moving";
    }
}

std::string cvTrigger(CvState before, CvState after, const std::string& name) {
    if (isGivenUp(after))
        return fmt::format("the {} of {} was given up", sideWords(sideOf(after)), name);
    if (after == CvState::OutOfService)
        return {};
    if (isGivenUp(before))
        return fmt::format("{} met its {} again", name, sideWords(sideOf(before)));
    if (after == CvState::Inferred)
        return name + " was held by something not on file";
    if (isConstrained(after))
        return fmt::format("{} reached its {}", name, sideWords(sideOf(after)));
    return isConstrained(before) ? fmt::format("{} left its {}", name, sideWords(sideOf(before))) : "";
}

std::string asSentence(std::string clause) {
    if (clause.starts_with("the "))
        clause.front() = 'T';
    return clause + ".";
}

std::string changeWords(double amount, const std::string& unit) {
    return fmt::format("{} by {}", amount > 0 ? "rose" : "fell", withUnit(std::abs(amount), unit, 3));
}

/// The few effects that matter, which are the first.
std::span<const Effect> leadingEffects(const MvChange& change) {
    std::size_t told = 0;
    while (told < std::min(mostClauses, change.effects.size()) &&
           std::abs(change.effects[told].amount) >= leastShareTold * std::abs(change.effects.front().amount))
        ++told;
    return std::span(change.effects).first(told);
}

/// Null if the MV's label changes in none of them.
const StoryStep* lastStepOf(std::span<const StoryStep> steps, int mv) {
    for (const StoryStep& step : steps | std::views::reverse)
        if (std::ranges::count(step.mvs, mv) > 0)
            return &step;
    return nullptr;
}

int placeInStep(const StoryStep& step, int mv) {
    return static_cast<int>(std::ranges::find(step.mvs, mv) - step.mvs.begin());
}

/// The last change of an MV's label with `ending`, such as "fell by 2", joined on. `only` is the one cause just told.
std::string lastStepWords(const Causes& causes, int mv, const Controller& model, const Cause* only,
                          const std::string& ending) {
    const std::string& name = model.mvs[mv].name;
    const StoryStep* step = lastStepOf(causes.steps, mv);
    if (step == nullptr)
        return fmt::format("{} {}, and {}.", name, labelWords(causes.mvs[mv].label, model), ending);
    std::string trigger = step->trigger;
    if (only != nullptr && only->variable && only->input == step->reached)
        trigger = model.variable(*only->variable).name + " reached it";
    const std::string& outcome = step->outcomes[placeInStep(*step, mv)];
    if (outcome.empty())
        return fmt::format("{} {} {}.", asSentence(trigger), name, ending);
    return asSentence(fmt::format("{}{}{} {} and {}", trigger, trigger.empty() ? "" : ", so ", name, outcome, ending));
}

/// A step on the way, and the place in it of an MV that took up a CV there.
struct HandOver {
    const StoryStep* step = nullptr;
    int place = 0;

    int taker() const { return step->mvs[place]; }
    const std::string& outcome() const { return step->outcomes[place]; }
    bool repeatedBy(const HandOver& other) const { return taker() == other.taker() && outcome() == other.outcome(); }
};

/// Where an MV's CV passed through other hands on the way, the step that set that off.
std::optional<HandOver> firstHandOver(const Causes& causes, int mv, const Controller& model) {
    const Label label = causes.mvs[mv].label;
    if (!label.paired())
        return {};
    for (const StoryStep& step : causes.steps)
        if (const auto found = std::ranges::find(step.outcomes, "took over holding " + model.cvs[label.cv()].name);
            found != step.outcomes.end()) {
            const HandOver first{&step, static_cast<int>(found - step.outcomes.begin())};
            return first.taker() == mv || step.trigger.empty() ? std::nullopt : std::optional(first);
        }
    return {};
}

/// Where an MV running out of room set off this one's last change, the step that had put that MV to work. It may be
/// this MV itself.
std::optional<HandOver> handOverBehind(const Causes& causes, int mv) {
    const StoryStep* last = lastStepOf(causes.steps, mv);
    if (last == nullptr || last->trigger.empty())
        return {};
    const bool itself = last->outcomes[placeInStep(*last, mv)].empty();
    if (!itself && std::ranges::count(last->outcomes, "") != 1)
        return {};
    const int stopped = itself ? mv : last->mvs[std::ranges::find(last->outcomes, "") - last->outcomes.begin()];
    const StoryStep* earlier = lastStepOf({causes.steps.data(), last}, stopped);
    if (earlier == nullptr || earlier->trigger.empty())
        return {};
    const HandOver behind{earlier, placeInStep(*earlier, stopped)};
    return behind.outcome().empty() ? std::nullopt : std::optional(behind);
}

/// The links of the chain that ends in an MV's last change, in order.
std::vector<std::string> handOverWords(const Causes& causes, int mv, const Controller& model) {
    std::vector<HandOver> links;
    for (const auto& link : {firstHandOver(causes, mv, model), handOverBehind(causes, mv)})
        if (link && (links.empty() || (links.back().step < link->step && !links.back().repeatedBy(*link))))
            links.push_back(*link);
    std::vector<std::string> sentences;
    for (const HandOver& link : links)
        sentences.push_back(
            asSentence(fmt::format("{}, so {} {} {}", link.step->trigger, sentences.empty() ? "at first" : "next",
                                   model.mvs[link.taker()].name, link.outcome())));
    return sentences;
}

} // namespace

std::optional<StoryStep> describeStep(const Standing& before, const Standing& after, const Controller& controller,
                                      const Cause* jump) {
    StoryStep step;
    std::vector<std::string> triggers;
    std::vector<std::string> outcomes;
    for (int mv = 0; mv < count(after.labels); ++mv) {
        const Label label = after.labels[mv];
        if (label == before.labels[mv])
            continue;
        const std::string& name = controller.mvs[mv].name;
        step.mvs.push_back(mv);
        std::string& outcome = step.outcomes.emplace_back();
        if (!label.paired()) {
            triggers.push_back(fmt::format("{} {}", name, mvTrigger(label)));
            if (label.state() == MvState::AtLow || label.state() == MvState::AtHigh)
                step.reached = settingName(
                    controller, {Kind::Mv, mv},
                    clampedLimit(controller, {Kind::Mv, mv}, label.state() == MvState::AtLow ? Side::Low : Side::High)
                        .field);
            continue;
        }
        outcome = fmt::format("{} holding {}", isConstrained(before.cvs[label.cv()]) ? "took over" : "began",
                              controller.cvs[label.cv()].name);
        outcomes.push_back(fmt::format("{} {}", name, outcome));
    }
    for (int cv = 0; cv < count(after.cvs); ++cv) {
        const CvState state = after.cvs[cv];
        const std::string& name = controller.cvs[cv].name;
        std::string trigger = state == before.cvs[cv] ? "" : cvTrigger(before.cvs[cv], state, name);
        if (trigger.empty())
            continue;
        triggers.push_back(std::move(trigger));
        if (isConstrained(state) && sideOf(state) <= Side::Setpoint && !isGivenUp(before.cvs[cv]))
            step.reached = settingName(
                controller, {Kind::Cv, cv},
                clampedLimit(controller, {Kind::Cv, cv}, state == CvState::AtLow ? Side::Low : Side::High).field);
    }
    for (const GivenUpLimit& lost : after.missed)
        if (std::ranges::count(before.missed, lost) == 0)
            triggers.push_back(fmt::format("the {} of {} was given up", sideWords(lost.side),
                                           controller.variable(lost.variable).name));
    if (triggers.empty() && outcomes.empty())
        return std::nullopt;
    if (triggers.size() != 1)
        step.reached.clear();
    // Where much changes at once, an MV's story keeps to its own part.
    step.trigger = triggers.size() > mostClauses ? "" : listed(triggers);
    for (int i = 0; triggers.size() > mostClauses && i < count(step.mvs); ++i)
        if (step.outcomes[i].empty())
            step.outcomes[i] = mvTrigger(after.labels[step.mvs[i]]);
    const char* link = triggers.empty() || outcomes.empty() ? "" : ", so ";
    step.words = (jump != nullptr ? jump->sentence + " " : "") +
                 asSentence(listed(triggers, mostClauses) + link + listed(outcomes, mostClauses));
    return step;
}

} // namespace shadowpair::analysis

namespace shadowpair {

using namespace analysis;

std::vector<std::string> storyOfChange(const Causes& causes, int mv, const Scenario& scenario) {
    const Mv& named = scenario.model.mvs[mv];
    const MvChange& change = causes.mvs[mv];
    if (std::isnan(change.after - change.before))
        return {fmt::format("The target of {} is not known.", named.name)};
    std::vector<std::string> story;
    const std::span<const Effect> told = leadingEffects(change);
    const auto share = [&](double amount) {
        return fmt::format("{} {} by {}", amount > 0 ? "raised" : "lowered", named.name,
                           withUnit(std::abs(amount), named.unit, 3));
    };
    double rest = change.after - change.before;
    for (const Effect& effect : told) {
        story.push_back(causes.causes[effect.cause].sentence +
                        (change.effects.size() > 1 ? fmt::format(" That {}.", share(effect.amount)) : ""));
        rest -= effect.amount;
    }
    if (const int others = count(change.effects) - count(told); others > 0)
        story.push_back(fmt::format("{} {}.", counted(others, "smaller cause"), share(rest)));
    const std::string ending = change.after == change.before
                                   ? "kept its target of " + withUnit(change.after, named.unit)
                                   : changeWords(change.after - change.before, named.unit);
    const Cause* only = change.effects.size() == 1 ? &causes.causes[change.effects.front().cause] : nullptr;
    const std::size_t firstStep = story.size();
    for (std::string& link : handOverWords(causes, mv, scenario.model))
        if (story.size() <= mostClauses)
            story.push_back(std::move(link));
    story.push_back(lastStepWords(causes, mv, scenario.model, only, ending));
    // What lies between the ends is worked out, and the plant may never have passed through it.
    if (causes.steps.size() > 1 && lastStepOf(causes.steps, mv) != nullptr)
        story[firstStep].insert(0, "Step by step in the model, not in time: ");
    return story;
}

} // namespace shadowpair
