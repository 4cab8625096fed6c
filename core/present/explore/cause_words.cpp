#include "core/present/explore/cause_words.h"

#include "core/present/common/words.h"

#include <fmt/format.h>

#include <ranges>

namespace shadowpair {
namespace {

constexpr std::size_t mostClauses = 3;
constexpr double leastShareTold = 0.1; // of the largest effect

/// Lists the words for each item, as `listed` does.
template <typename Item, typename Words>
std::string listedAs(const std::vector<Item>& items, std::size_t most, Words words) {
    std::vector<std::string> texts(items.size());
    std::ranges::transform(items, texts.begin(), words);
    return listed(texts, most);
}

/// Such as "high limit" or "gain from Feed".
std::string changedSettingNoun(const Cause& cause, const Controller& model) {
    if (cause.kind == CauseKind::Gain)
        return "gain from " + model.mvs[cause.signal.mv].name;
    if (cause.paired)
        return cause.signal.variable.kind == Kind::Cv ? "setpoint" : "clamp";
    return std::string(fieldWords(cause.signal.field));
}

std::string changedFigure(double value) {
    return std::isinf(value) ? "none" : formatNumber(value, 6);
}

/// Such as "out of service", for a cause that changes a variable's state. It is empty for any other.
std::string_view newStateWords(const Cause& cause) {
    if (cause.signal.field == Field::Blocked)
        return blockedWords(static_cast<Blocked>(static_cast<int>(cause.after)));
    if (cause.kind == CauseKind::Service)
        return cause.after > cause.before ? "put in service" : "taken out of service";
    return {};
}

/// Such as "At 02:10 ", with the date if the period spans days. It is empty without a recorded edit.
std::string whenEdited(const Cause& cause, const History& history, Period period) {
    if (cause.edits.empty())
        return {};
    const auto dateOf = [&](int interval) {
        const std::string words = history.timeWords(interval);
        return words.substr(0, words.rfind(' ') + 1);
    };
    const std::size_t skipped = dateOf(period.first) == dateOf(period.end) ? dateOf(period.first).size() : 0;
    const std::string first = history.timeWords(cause.edits.front().interval).substr(skipped);
    const std::string last = history.timeWords(cause.edits.back().interval).substr(skipped);
    if (const std::string date = dateOf(cause.edits.front().interval); first == last && skipped == 0)
        return fmt::format("On {}at {} ", date, first.substr(date.size()));
    return first == last ? fmt::format("At {} ", first) : fmt::format("Between {} and {} ", first, last);
}

/// Such as "pushed dP up by 1 kPa", with the feedforward that accounts for it.
std::string disturbanceClause(const Cause& cause, const Controller& model) {
    const Variable& cv = model.variable(cause.signal.variable);
    std::string clause = fmt::format("pushed {} {} by {}", cv.name, cause.after > 0 ? "up" : "down",
                                     withUnit(std::abs(cause.after), cv.unit));
    if (!cause.ff)
        return clause;
    const Ff& ff = model.ffs[*cause.ff];
    return fmt::format(
        "{}, mostly as the feedforward {} {} by {}, which by its gain gives {}", clause, ff.name,
        cause.ffMove > 0 ? "rose" : "fell", withUnit(std::abs(cause.ffMove), ff.unit),
        withUnit(std::abs(model.ffGains(cause.signal.variable.index, *cause.ff) * cause.ffMove), cv.unit));
}

/// Such as "At 02:10 the high limit of Reflux was lowered from 42 to 38 m³/h."
std::string causeSentence(const Causes& causes, int index, const Scenario& scenario) {
    const Cause& cause = causes.causes[index];
    if (cause.kind == CauseKind::Unexplained)
        return "The model on file doesn't explain all of the change.";
    const Controller& model = scenario.model;
    // Backwards, the change is the reverse of what was done, so it must not be told as an edit at a time.
    const bool backwards = causes.to < causes.from;
    const std::string when =
        backwards ? "Going back in time, " : whenEdited(cause, *scenario.history, {causes.from, causes.to});
    const std::string opening = when.empty() ? "The" : when + "the";
    const bool up = cause.after > cause.before;
    if (cause.kind == CauseKind::Disturbance)
        return fmt::format("{} disturbance {}.", backwards ? when + "a" : "A", disturbanceClause(cause, model));
    if (cause.kind == CauseKind::Revision)
        return fmt::format("{} controller changed from {} to {}.", opening,
                           revisionWords(model, static_cast<int>(cause.before)),
                           revisionWords(model, static_cast<int>(cause.after)));
    if (cause.signal.field == Field::SubcontrollerOn)
        return fmt::format("{} subcontroller {} was switched {}.", opening, cause.signal.subcontroller,
                           up ? "on" : "off");
    const std::string& name = model.variable(cause.signal.variable).name;
    if (const std::string_view state = newStateWords(cause); !state.empty())
        return fmt::format("{}{} was {}.", when, name, state);
    const char* edited = up ? "was raised" : "was lowered";
    const Field field = cause.signal.field;
    const bool inItsUnit = cause.kind != CauseKind::Gain && field >= Field::Low && field <= Field::TargetRange &&
                           field != Field::Cost && std::isfinite(cause.after);
    return fmt::format("{} {} {} {} {} from {} to {}.", opening, changedSettingNoun(cause, model),
                       cause.kind == CauseKind::Gain ? "to" : "of", name, when.empty() || backwards ? "went" : edited,
                       changedFigure(cause.before),
                       inItsUnit ? withUnit(cause.after, model.variable(cause.signal.variable).unit, 6)
                                 : changedFigure(cause.after));
}

std::string_view stopWords(MvState state) {
    switch (state) {
    case MvState::AtLow: return "reached its low limit";
    case MvState::AtHigh: return "reached its high limit";
    case MvState::Fixed: return "was clamped";
    case MvState::Step: return "was stopped by its step limit";
    case MvState::AtRest: return "came to rest";
    case MvState::Wound: return "was stopped by wind-up";
    case MvState::OnTarget: return "reached its external target";
    default: return "stopped moving";
    }
}

std::string triggerClause(const Trigger& trigger, const Controller& model) {
    const std::string& name = model.variable(trigger.variable).name;
    const std::string_view limit = sideWords(trigger.side);
    switch (trigger.event) {
    case Trigger::Event::Stopped: return fmt::format("{} {}", name, stopWords(trigger.state));
    case Trigger::Event::GivenUp: return fmt::format("the {} of {} was given up", limit, name);
    case Trigger::Event::MetAgain: return fmt::format("{} met its {} again", name, limit);
    case Trigger::Event::Left: return fmt::format("{} left its {}", name, limit);
    case Trigger::Event::Reached: break;
    }
    return fmt::format("{} reached its {}", name, limit);
}

std::string triggerClauses(const StoryStep& step, const Controller& model) {
    return listedAs(step.triggers, mostClauses, [&](const Trigger& each) { return triggerClause(each, model); });
}

/// Where much changes at once, an MV's story keeps to its own part.
bool tellsTriggers(const StoryStep& step) {
    return !step.triggers.empty() && step.triggers.size() <= mostClauses;
}

std::string takeoverWords(const Takeover& takeover, const Controller& model) {
    return fmt::format("{} {} control of {}", model.mvs[takeover.mv].name, takeover.fromAnother ? "took over" : "took",
                       model.cvs[takeover.cv].name);
}

/// Ends a clause with a full stop. A variable's name at its start keeps its letter case.
std::string clauseAsSentence(std::string clause) {
    if (clause.starts_with("the "))
        clause.front() = 'T';
    return clause + ".";
}

/// Returns the first few effects, which are large enough to tell.
std::span<const Effect> leadingEffects(const MvChange& change) {
    std::size_t told = 0;
    while (told < std::min(mostClauses, change.effects.size()) &&
           std::abs(change.effects[told].amount) >= leastShareTold * std::abs(change.effects.front().amount))
        ++told;
    return std::span(change.effects).first(told);
}

/// Returns the last step in which an MV's label changes, or null if it never does.
const StoryStep* lastStepOf(std::span<const StoryStep> steps, int mv) {
    for (const StoryStep& step : steps | std::views::reverse)
        if (std::ranges::count(step.mvs, mv) > 0)
            return &step;
    return nullptr;
}

/// Returns null if the MV took up no CV in this step.
const Takeover* takeoverBy(const StoryStep& step, int mv) {
    const auto found = std::ranges::find(step.takeovers, mv, &Takeover::mv);
    return found == step.takeovers.end() ? nullptr : &*found;
}

/// The last change of an MV's label, with `ending`, such as "fell by 2", joined on.
std::string lastStepWords(const Causes& causes, int mv, const Controller& model, const std::string& ending) {
    const std::string& name = model.mvs[mv].name;
    const StoryStep* step = lastStepOf(causes.steps, mv);
    if (step == nullptr)
        return fmt::format("{} {}, and {}.", name, labelWords(causes.mvs[mv].label, model), ending);
    const Takeover* takeover = takeoverBy(*step, mv);
    if (!tellsTriggers(*step)) {
        const auto stop = std::ranges::find(step->triggers, VariableRef{Kind::Mv, mv}, &Trigger::variable);
        return fmt::format("{} and {}.",
                           takeover != nullptr ? takeoverWords(*takeover, model) : triggerClause(*stop, model), ending);
    }
    // If the one cause is the limit that was reached, the story has just named it.
    const std::vector<Effect>& effects = causes.mvs[mv].effects;
    const Trigger& first = step->triggers.front();
    const bool justNamed = effects.size() == 1 && step->triggers.size() == 1 && first.limit &&
                           causes.causes[effects.front().cause].signal == Signal{*first.limit, first.variable};
    const std::string trigger =
        justNamed ? model.variable(first.variable).name + " ran into that limit" : triggerClauses(*step, model);
    return takeover != nullptr
               ? clauseAsSentence(fmt::format("{}, so {} and {}", trigger, takeoverWords(*takeover, model), ending))
               : fmt::format("{} {}{} {}.", clauseAsSentence(trigger), effects.size() > 1 ? "In all, " : "", name,
                             ending);
}

/// A link in the chain that leads to an MV's last change.
struct HandOver {
    const StoryStep* step = nullptr;
    Takeover takeover;
};

/// If another MV took over this one's CV on the way, returns the step in which it did.
std::optional<HandOver> firstHandOver(const Causes& causes, int mv) {
    const Label label = causes.mvs[mv].label;
    for (const StoryStep& step : causes.steps)
        for (const Takeover& takeover : step.takeovers)
            if (label.paired() && takeover.cv == label.cv() && takeover.fromAnother)
                return takeover.mv != mv && tellsTriggers(step) ? std::optional(HandOver{&step, takeover})
                                                                : std::nullopt;
    return {};
}

/// If this MV's last change came about because it or another MV ran out of slack, returns the step that had put that MV
/// to work.
std::optional<HandOver> handOverBehind(const Causes& causes, int mv) {
    const StoryStep* last = lastStepOf(causes.steps, mv);
    if (last == nullptr || !tellsTriggers(*last))
        return {};
    const bool itself = takeoverBy(*last, mv) == nullptr;
    if (!itself && std::ranges::count(last->triggers, Trigger::Event::Stopped, &Trigger::event) != 1)
        return {};
    const int stopped = itself ? mv : last->triggers.front().variable.index;
    const StoryStep* earlier = lastStepOf({causes.steps.data(), last}, stopped);
    const Takeover* takeover = earlier != nullptr && tellsTriggers(*earlier) ? takeoverBy(*earlier, stopped) : nullptr;
    return takeover != nullptr ? std::optional(HandOver{earlier, *takeover}) : std::nullopt;
}

/// The links of the chain that ends in an MV's last change, in order.
std::vector<std::string> handOverWords(const Causes& causes, int mv, const Controller& model) {
    std::vector<std::string> sentences;
    std::optional<HandOver> told;
    for (const auto& link : {firstHandOver(causes, mv), handOverBehind(causes, mv)})
        if (link && (!told || (told->step < link->step && told->takeover != link->takeover))) {
            sentences.push_back(
                clauseAsSentence(fmt::format("{}, so {} {}", triggerClauses(*link->step, model),
                                             told ? "next" : "at first", takeoverWords(link->takeover, model))));
            told = link;
        }
    return sentences;
}

} // namespace

std::string causeWords(const Cause& cause, const Controller& model) {
    if (cause.kind == CauseKind::Unexplained)
        return "Unexplained";
    const bool up = cause.after > cause.before;
    if (cause.kind == CauseKind::Revision)
        return "Change to " + revisionWords(model, static_cast<int>(cause.after));
    if (cause.signal.field == Field::SubcontrollerOn)
        return fmt::format("Subcontroller {} switched {}", cause.signal.subcontroller, up ? "on" : "off");
    const Variable& variable = model.variable(cause.signal.variable);
    if (cause.kind == CauseKind::Disturbance)
        return fmt::format("{} disturbance, {}{}{}", variable.name, up ? "+" : "-",
                           withUnit(std::abs(cause.after), variable.unit),
                           cause.ff ? ", mostly " + model.ffs[*cause.ff].name : "");
    if (const std::string_view state = newStateWords(cause); !state.empty())
        return fmt::format("{} {}", variable.name, state);
    return fmt::format("{} {}, {} → {}", variable.name, changedSettingNoun(cause, model), changedFigure(cause.before),
                       changedFigure(cause.after));
}

Warnings causeWarnings(const Causes& causes, const Controller& model) {
    Warnings warnings;
    const auto inputName = [&](int cause) { return causes.causes[cause].input; };
    const auto mvName = [&](int mv) { return model.mvs[mv].name; };
    if (!causes.inseparable.empty())
        warnings.push_back(
            fmt::format("There is no optimum with only some of {} changed, so their joint effect is unexplained.",
                        listedAs(causes.inseparable, 6, inputName)));
    if (causes.degenerate)
        warnings.emplace_back("An end of the period is degenerate, so another split may be as valid.");
    if (causes.doubtful)
        warnings.emplace_back("An end of the period is doubtful: the record doesn't confirm the optimum there.");
    if (!causes.disagreeing.empty())
        warnings.push_back(fmt::format("Replay and the record disagree on {}, so part of the change is unexplained. "
                                       "The model on file may not be the one that ran.",
                                       listedAs(causes.disagreeing, 3, mvName)));
    if (!causes.withoutValue.empty())
        warnings.push_back(
            fmt::format("The history has no values for {}, so the target stands in, and what moved it can't be told.",
                        listedAs(causes.withoutValue, 6, mvName)));
    return warnings;
}

std::string stepSentences(const Causes& causes, const StoryStep& step, const Scenario& scenario) {
    const auto outcome = [&](const Takeover& each) { return takeoverWords(each, scenario.model); };
    const char* link = step.triggers.empty() || step.takeovers.empty() ? "" : ", so ";
    return (step.jump ? causeSentence(causes, *step.jump, scenario) + " " : "") +
           clauseAsSentence(triggerClauses(step, scenario.model) + link +
                            listedAs(step.takeovers, mostClauses, outcome));
}

std::vector<std::string> storyOfChange(const Causes& causes, int mv, const Scenario& scenario) {
    const Mv& named = scenario.model.mvs[mv];
    const MvChange& change = causes.mvs[mv];
    const double total = change.after - change.before;
    if (std::isnan(total))
        return {fmt::format("The target of {} is not known.", named.name)};
    std::vector<std::string> story;
    const std::span<const Effect> told = leadingEffects(change);
    const auto size = [&](double amount) { return withUnit(std::abs(amount), named.unit, 3); };
    const auto share = [&](double amount) {
        return fmt::format("{} {} by {}", amount > 0 ? "raised" : "lowered", named.name, size(amount));
    };
    double rest = total;
    for (const Effect& effect : told) {
        story.push_back(causeSentence(causes, effect.cause, scenario) +
                        (change.effects.size() > 1 ? fmt::format(" That {}.", share(effect.amount)) : ""));
        rest -= effect.amount;
    }
    if (const int others = count(change.effects) - count(told); others > 0)
        story.push_back(fmt::format("{} {}.", counted(others, "smaller cause"), share(rest)));
    const std::size_t firstStep = story.size();
    for (std::string& link : handOverWords(causes, mv, scenario.model))
        if (story.size() <= mostClauses)
            story.push_back(std::move(link));
    const std::string ending = total == 0 ? "kept its target of " + withUnit(change.after, named.unit)
                                          : fmt::format("{} by {}", total > 0 ? "rose" : "fell", size(total));
    story.push_back(lastStepWords(causes, mv, scenario.model, ending));
    // What lies between the ends is worked out, and the plant may never have passed through it.
    if (story.size() > firstStep + 1)
        story.back() += " The order of these steps comes from the model, and not from the record.";
    return story;
}

} // namespace shadowpair
