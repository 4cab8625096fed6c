#include "core/present/incidents.h"

#include "core/present/words.h"

#include <fmt/format.h>

#include <array>

namespace shadowpair {
namespace {

constexpr double doubtWorthSaying = 0.05; // of an incident's hours
constexpr std::size_t mostMvsTold = 4;

const std::string& plantName(const Controller& model, VariableRef ref) {
    const Variable& variable = model.variable(ref);
    return variable.description.empty() ? variable.name : variable.description;
}

std::string editWords(const Incident& incident, const Controller& model) {
    const Signal& signal = incident.signal;
    if (signal.role == Role::SubcontrollerOn)
        return fmt::format("Subcontroller {} switched {}", model.subcontrollers()[signal.mv],
                           incident.after != 0 ? "on" : "off");
    const std::string& name = plantName(model, signal.variable);
    if (signal.role == Role::InService)
        return name + (incident.after != 0 ? " put in service" : " out of service");
    if (signal.role == Role::Blocked)
        return name + (incident.after != 0 ? " wound up" : " no longer wound up");
    const std::string setting = fmt::format("{} {}", name, fieldWords(*fieldOf(signal.role)));
    const bool inItsUnit = (signal.role >= Role::Low && signal.role <= Role::TargetRange) && signal.role != Role::Cost;
    const std::string after = withUnit(incident.after, inItsUnit ? model.variable(signal.variable).unit : "", 5);
    if (std::isinf(incident.before) || std::isinf(incident.after))
        return setting + (std::isinf(incident.after) ? " removed" : " set to " + after);
    const bool isLimit = signal.role == Role::High || signal.role == Role::EngineeringHigh;
    const char* verb =
        !inItsUnit ? "changed" : (incident.after > incident.before ? "raised" : (isLimit ? "cut" : "lowered"));
    return fmt::format("{} {} from {} to {}", setting, verb, formatNumber(incident.before, 5), after);
}

std::string disturbanceWords(const Incident& incident, const Controller& model) {
    const VariableRef ref = incident.signal.variable;
    const std::string& unit = model.variable(ref).unit;
    const bool up = incident.after > incident.before;
    if (ref.kind == Kind::Ff)
        return fmt::format("{} {} from {} to {}", plantName(model, ref), up ? "rose" : "fell",
                           formatNumber(incident.before, 3), withUnit(incident.after, unit, 3));
    return fmt::format("{} pushed {} {} by a disturbance", plantName(model, ref), up ? "up" : "down",
                       withUnit(std::abs(incident.after), unit, 2));
}

std::string shiftWords(const MvShift& shift, const Controller& model) {
    return fmt::format("{} {}", shift.shift > 0 ? "up" : "down",
                       withUnit(std::abs(shift.shift), model.mvs[shift.mv].unit, 2));
}

bool hasShift(const MvShift& shift) {
    return std::abs(shift.shift) > 0;
}

std::string mvSentence(const MvShift& shift, const Controller& described) {
    const std::string& name = described.mvs[shift.mv].name;
    std::string sentence =
        hasShift(shift) ? fmt::format("{} was {} on average.", name, shiftWords(shift, described)) : "";
    if (shift.label != shift.usual)
        sentence += fmt::format("{} {}. Without this, it {}.", sentence.empty() ? name : " It",
                                labelWords(shift.label, described), labelWords(shift.usual, described));
    return sentence;
}

std::string costSentence(const Incident& incident, const Controller& model) {
    const double cost = incident.cost.value_or(0);
    const std::string unit = moneyUnit(model.currency);
    const std::string amount = moneyWords(std::abs(cost), model.currency) + (unit.empty() ? "" : " in " + unit);
    if (cost == 0)
        return "It left the objective as it was.";
    if (incident.helped())
        return fmt::format("It gained {}.", amount);
    if (cost < 0)
        return fmt::format("It lowered the objective by {}, which is no gain: a give-up has no price.", amount);
    return fmt::format("It cost {}{}.", amount,
                       incident.kind == IncidentKind::Cost ? ", at the prices from before the edit" : "");
}

std::vector<std::string> cautionsAbout(const Incident& incident, const Controller& model) {
    std::vector<std::string> cautions;
    if (!incident.lack.empty())
        cautions.push_back(incident.lack);
    if (isDoubtful(incident))
        cautions.push_back(fmt::format("The cost is doubtful: the model doesn't reproduce the record for {} of it.",
                                       hoursWords(incident.doubtfulHours)));
    if (incident.overlaps)
        cautions.emplace_back("It overlaps another incident, which was left as it was in costing this one.");
    if (incident.steppedCost)
        cautions.push_back(fmt::format("This is the settled cost. Taken one interval's step at a time, it would read "
                                       "about {}.",
                                       moneyWords(*incident.steppedCost, model.currency)));
    return cautions;
}

} // namespace

std::string incidentCause(const Incident& incident, const Controller& model) {
    std::string what = incident.edits > 1 ? fmt::format("Controller off {} times,", incident.edits) : "Controller off";
    if (incident.kind == IncidentKind::Disturbance)
        what = disturbanceWords(incident, model);
    else if (incident.kind != IncidentKind::ControllerOff)
        what = editWords(incident, model);
    return fmt::format("{} for {}{}", what, hoursWords(incident.hours), incident.ongoing ? " so far" : "");
}

std::string incidentEffect(const Incident& incident, const Controller& model) {
    std::vector<std::string> parts;
    // That a clamped MV went down is no news, if another paid for it.
    const auto edited = [&](const MvShift& shift) {
        return incident.kind == IncidentKind::Limit && incident.signal.variable == VariableRef{Kind::Mv, shift.mv};
    };
    auto told =
        std::ranges::find_if(incident.mvs, [&](const MvShift& shift) { return hasShift(shift) && !edited(shift); });
    told = told == incident.mvs.end() ? std::ranges::find_if(incident.mvs, hasShift) : told;
    if (told != incident.mvs.end())
        parts.push_back(plantName(model, {Kind::Mv, told->mv}) + " " + shiftWords(*told, model));
    if (!incident.givenUp.empty()) {
        const ForcedGiveUp& longest = incident.givenUp.front();
        const std::size_t more = incident.givenUp.size() - 1;
        parts.push_back(fmt::format("{} given up for {}{}", plantName(model, longest.limit.variable()),
                                    hoursWords(longest.hours), more > 0 ? fmt::format(", and {} more", more) : ""));
    }
    return joined(parts, "; ");
}

std::string incidentTitle(const Incident& incident, const Controller& model) {
    const std::string effect = incidentEffect(incident, model);
    return incidentCause(incident, model) + (effect.empty() ? "" : ": " + effect);
}

bool isDoubtful(const Incident& incident) {
    return incident.doubtfulHours > doubtWorthSaying * incident.hours;
}

IncidentStory storyOfIncident(const Incident& incident, const Controller& model, const History& history) {
    Controller described = model;
    for (const VariableRef ref : model.variables())
        described.variable(ref).name = plantName(model, ref);
    IncidentStory story{.cautions = cautionsAbout(incident, model)};
    const bool edited = incident.edits > 1 && incident.kind != IncidentKind::ControllerOff;
    story.sentences.push_back(fmt::format("{}: {}, {}{}.", incidentCause(incident, model), incident.input,
                                          history.periodWords(incident.period),
                                          edited ? fmt::format(", in {} edits", incident.edits) : ""));
    if (incident.cost)
        story.sentences.push_back(costSentence(incident, model));
    if (incident.cost && incident.effectiveHours < 0.9 * incident.hours)
        story.sentences.back() +=
            fmt::format(" It was at work for {} of that time.", hoursWords(incident.effectiveHours));
    if (incident.kind == IncidentKind::ControllerOff)
        story.sentences.emplace_back("It has no cost, since there are no targets to compare.");
    for (const ForcedGiveUp& giveUp : incident.givenUp) {
        const Variable& variable = described.variable(giveUp.limit.variable());
        story.sentences.push_back(fmt::format("The {} of {} was given up for {}, by {} at worst.",
                                              sideWords(giveUp.limit.side()), variable.name, hoursWords(giveUp.hours),
                                              withUnit(giveUp.worst, variable.unit, 2)));
    }
    const std::size_t told = std::min(mostMvsTold, incident.mvs.size());
    for (const MvShift& shift : std::span(incident.mvs).first(told))
        if (std::string sentence = mvSentence(shift, described); !sentence.empty())
            story.sentences.push_back(std::move(sentence));
    if (told < incident.mvs.size())
        story.sentences.push_back(counted(std::ssize(incident.mvs) - static_cast<int>(told), "more MV") + " followed.");
    return story;
}

std::string unseenWords(const IncidentLog& log) {
    constexpr double worthSaying = 1;
    if (log.unseenPercent < worthSaying)
        return {};
    return fmt::format(" {} of the time could not be analysed, and whatever happened then is left out.",
                       formatPercent(log.unseenPercent));
}

std::string totalWords(const IncidentLog& log) {
    if (!log.lack.empty())
        return log.lack;
    return "Costs are steady-state estimates on the recorded disturbances." + unseenWords(log) +
           (log.overlaps() ? " Some incidents overlap, so their costs need not add up to the total, which puts all "
                             "the losses back at once."
                           : "");
}

} // namespace shadowpair
