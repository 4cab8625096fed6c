#include "core/present/review/incidents.h"

#include "core/present/common/words.h"

#include <fmt/format.h>

namespace shadowpair {
namespace {

/// A cost is doubtful if more than this share of its hours is, and a total if more than this share of its costs is.
constexpr double doubtfulShare = 0.05;
constexpr std::size_t mostMvsTold = 4;

std::string incidentEditWords(const Incident& incident, const Controller& model) {
    const Signal& signal = incident.signal;
    if (signal.field == Field::SubcontrollerOn)
        return fmt::format("Subcontroller {} switched {}", signal.subcontroller, incident.after != 0 ? "on" : "off");
    const std::string& name = plantName(model, signal.variable);
    if (signal.field == Field::InService)
        return name + (incident.after != 0 ? " put in service" : " out of service");
    if (signal.field == Field::Blocked)
        return name + (incident.after != 0 ? " wound up" : " no longer wound up");
    const std::string setting = fmt::format("{} {}", name, fieldWords(signal.field));
    const bool inItsUnit =
        (signal.field >= Field::Low && signal.field <= Field::TargetRange) && signal.field != Field::Cost;
    const std::string after = withUnit(incident.after, inItsUnit ? model.variable(signal.variable).unit : "", 5);
    if (std::isinf(incident.before) || std::isinf(incident.after))
        return setting + (std::isinf(incident.after) ? " removed" : " set to " + after);
    const bool isLimit = signal.field == Field::High || signal.field == Field::EngineeringHigh;
    const char* verb =
        !inItsUnit ? "changed" : (incident.after > incident.before ? "raised" : (isLimit ? "cut" : "lowered"));
    return fmt::format("{} {} from {} to {}", setting, verb, formatNumber(incident.before, 5), after);
}

std::string incidentDisturbanceWords(const Incident& incident, const Controller& model) {
    const VariableRef ref = incident.signal.variable;
    const std::string& unit = model.variable(ref).unit;
    const bool up = incident.after > incident.before;
    if (ref.kind == Kind::Ff)
        return fmt::format("{} {} from {} to {}", plantName(model, ref), up ? "rose" : "fell",
                           formatNumber(incident.before, 3), withUnit(incident.after, unit, 3));
    return fmt::format("{} pushed {} {} by a disturbance", plantName(model, ref), up ? "up" : "down",
                       withUnit(std::abs(incident.after), unit, 2));
}

std::string mvShiftWords(const MvShift& shift, const Controller& model) {
    return fmt::format("{} {}", shift.shift > 0 ? "up" : "down",
                       withUnit(std::abs(shift.shift), model.mvs[shift.mv].unit, 2));
}

bool hasShift(const MvShift& shift) {
    return std::abs(shift.shift) > 0;
}

/// Says which constraint took over an MV, and what that did to its target.
std::string mvSentence(const MvShift& shift, const Controller& described) {
    const Mv& mv = described.mvs[shift.mv];
    const auto heldBy = [&](Label label) { return described.variable(label.variable()).name; };
    const std::string moved = hasShift(shift) ? fmt::format("{} by {} on average", shift.shift > 0 ? "rose" : "fell",
                                                            withUnit(std::abs(shift.shift), mv.unit, 2))
                                              : "";
    const Label label = shift.label;
    if (label == shift.usual) {
        const std::string purpose =
            label.paired() ? fmt::format(", to keep {} at its {}", heldBy(label), sideWords(label.side())) : "";
        return moved.empty() ? "" : fmt::format("{} {}{}.", mv.name, moved, purpose);
    }
    if (label.paired())
        return fmt::format("The {} of {} took over as the constraint on {}{}.", sideWords(label.side()), heldBy(label),
                           mv.name, moved.empty() ? "" : ", which " + moved);
    const std::string state = labelWords(label, described, Tense::Past);
    if (shift.usual.paired())
        return fmt::format("{} {}, and no longer held {}.{}", mv.name, state, heldBy(shift.usual),
                           moved.empty() ? "" : " It " + moved + ".");
    return fmt::format("{} {}{}.", mv.name, state, moved.empty() ? "" : ", and " + moved);
}

/// Returns the MVs that matter most, from cause to effect: the one that was edited or holds the CV concerned, those
/// whose constraint changed, and those that only followed.
std::vector<MvShift> mvsToTell(const Incident& incident) {
    std::vector<MvShift> mvs = incident.mvs;
    const VariableRef source = incident.signal.variable;
    const auto isNearest = [&](const MvShift& shift) {
        return incident.signal.field != Field::SubcontrollerOn &&
               (source == VariableRef{Kind::Mv, shift.mv} ||
                (shift.label.paired() && shift.label.variable() == source));
    };
    std::ranges::stable_sort(mvs, std::greater(), isNearest);
    mvs.resize(std::min(mostMvsTold, mvs.size()));
    std::ranges::stable_sort(mvs, std::greater(), [&](const MvShift& shift) {
        return std::pair(isNearest(shift), shift.label != shift.usual);
    });
    return mvs;
}

bool fitsPoorly(const Incident& incident) {
    return incident.doubtfulHours > doubtfulShare * incident.hours;
}

bool isDoubtful(const Incident& incident) {
    return fitsPoorly(incident) || incident.inferred;
}

bool isCostedLoss(const Incident& incident) {
    return incident.cost >= 0;
}

bool hasDoubtfulTotal(const IncidentLog& log) {
    double all = 0;
    double doubtful = 0;
    for (const Incident& incident : log.incidents) {
        const double size = isCostedLoss(incident) ? std::abs(incident.cost.value_or(0)) : 0;
        all += size;
        doubtful += isDoubtful(incident) || incident.confirmed == false ? size : 0;
    }
    return doubtful > doubtfulShare * all;
}

std::string costFigure(double cost, bool doubtful, const Controller& model) {
    return (doubtful ? "about " : "") + moneyWords(cost, model.currency);
}

/// Words the size of a cost for a sentence, with its unit if it is not money.
std::string costAmount(double cost, bool doubtful, const Controller& model) {
    return (doubtful ? "about " : "") + amountWords(std::abs(cost), model.currency);
}

std::string costSentence(const Incident& incident, const Controller& model) {
    const double cost = incident.cost.value_or(0);
    const std::string amount = costAmount(cost, isDoubtful(incident), model);
    if (cost == 0)
        return "It cost nothing.";
    if (incident.helped())
        return fmt::format("It gained {}.", amount);
    if (cost < 0)
        return fmt::format("It lowered the LP objective by {}, but only by giving up a limit, so that is no saving.",
                           amount);
    return fmt::format("It cost {}{}.", amount,
                       incident.confirmed == true ? ", and the recorded targets confirm it" : "");
}

std::vector<std::string> cautionsAbout(const Incident& incident) {
    std::vector<std::string> cautions;
    if (incident.uncosted)
        cautions.push_back(uncostedWords(incident));
    if (incident.inferred)
        cautions.emplace_back("No column records this change. It is inferred from the targets.");
    if (fitsPoorly(incident))
        cautions.push_back(fmt::format("The cost is doubtful: the model doesn't reproduce the record for {} of it.",
                                       hoursWords(incident.doubtfulHours)));
    if (incident.confirmed == false)
        cautions.emplace_back("The record doesn't confirm this: its targets didn't step as the model's do.");
    if (incident.overlaps)
        cautions.emplace_back("It overlaps another incident, and is costed with that one still in place.");
    return cautions;
}

std::string lossesSentence(const IncidentLog& log, int losses, const Controller& model) {
    if (losses == 0)
        return log.basis.replayed ? "No incident held the controller back in this period." : "No incident was found.";
    const std::string incidents = counted(losses, "incident");
    const auto costed = static_cast<int>(std::ranges::count_if(log.incidents, isCostedLoss));
    if (!log.total || costed == 0)
        return incidents +
               (std::ranges::any_of(log.incidents, [](const Incident& each) { return !each.givenUp.empty(); })
                    ? " forced limits to be given up."
                    : ", with no cost that could be worked out.");
    return fmt::format("{} cost {}{}.", costed < losses ? fmt::format("Of {}, {}", incidents, costed) : incidents,
                       costAmount(*log.total, hasDoubtfulTotal(log), model), costed > 1 ? " in all" : "");
}

/// Returns such as "1 change that helped and 2 changes of strategy", or nothing.
std::string apartWords(IncidentCount counts) {
    std::vector<std::string> parts;
    if (counts.helped > 0)
        parts.push_back(counted(counts.helped, "change") + " that helped");
    if (counts.strategies > 0)
        parts.push_back(counted(counts.strategies, "change") + " of strategy");
    return listed(parts);
}

} // namespace

std::string incidentCause(const Incident& incident, const Controller& model) {
    std::string what = incident.edits > 1 ? fmt::format("Controller off {} times,", incident.edits) : "Controller off";
    if (incident.kind == IncidentKind::Disturbance)
        what = incidentDisturbanceWords(incident, model);
    else if (incident.kind != IncidentKind::ControllerOff)
        what = incidentEditWords(incident, model);
    return fmt::format("{} for {}{}", what, hoursWords(incident.hours), incident.ongoing ? " so far" : "");
}

std::string incidentEffect(const Incident& incident, const Controller& model) {
    std::vector<std::string> parts;
    // The MVs are in order of what their shifts are worth, so this one carries most of the loss, or of the gain.
    auto told = std::ranges::find_if(incident.mvs,
                                     [&](const MvShift& shift) { return shift.cost * incident.cost.value_or(0) > 0; });
    told = told == incident.mvs.end() ? std::ranges::find_if(incident.mvs, hasShift) : told;
    if (told != incident.mvs.end())
        parts.push_back(plantName(model, {Kind::Mv, told->mv}) + " " + mvShiftWords(*told, model));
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

std::string uncostedWords(const Incident& incident) {
    if (!incident.uncosted)
        return {};
    if (incident.uncosted->reason == Uncosted::Reason::NoReplay)
        return "It is listed from the recorded constraints alone, and is neither tested nor costed.";
    const char* why = incident.uncosted->reason == Uncosted::Reason::MissingInput
                          ? "the history lacks a value that the comparison needs"
                          : "the LP has no optimum once step limits are lifted";
    if (!incident.cost)
        return fmt::format("It can be neither tested nor costed, since {}.", why);
    return fmt::format("{} of it are not costed, since {}.", hoursWords(incident.uncosted->hours), why);
}

IncidentRow incidentRow(const Incident& incident, int index, const IncidentNote* note, const Controller& model,
                        const History& history) {
    IncidentRow row{.number = incident.isApart() ? "" : std::to_string(index + 1),
                    .from = history.timeWords(incident.period.first)};
    row.number.order = index;
    row.number.muted = true;

    row.cost.text = incident.cost ? costFigure(*incident.cost, isDoubtful(incident), model)
                                  : (incident.isStrategy() ? "strategy" : "not costed");
    row.cost.tip = joined(cautionsAbout(incident), "\n");
    row.cost.order = incident.cost.value_or(0);
    row.cost.strong = incident.cost.has_value();
    row.cost.muted = !incident.cost;

    const bool named = note != nullptr && !note->name.empty();
    const std::string title = incidentTitle(incident, model);
    row.what.text = named ? note->name : incidentCause(incident, model);
    row.what.aside = named ? title : incidentEffect(incident, model);
    if (incident.confirmed == false)
        row.what.aside += (row.what.aside.empty() ? "" : ". ") + std::string("The record doesn't confirm this");
    row.what.tip = incident.input + "\n" + title;
    row.what.mark = incident.givenUp.empty() ? Mark::None : Mark::GivenUp;
    if (const IncidentClass own = classOf(incident, note); own != IncidentClass::Unclassed)
        row.incidentClass = incidentClassName(own);
    return row;
}

IncidentRow minorIncidentsRow(const IncidentLog& log, const Controller& model) {
    double sum = 0;
    for (const Incident& incident : log.incidents)
        sum += incident.minor ? incident.cost.value_or(0) : 0;
    const IncidentCount counts = countIncidents(log, log.period);
    std::vector<std::string> parts;
    if (counts.minor > 0)
        parts.push_back(counted(counts.minor, "smaller incident"));
    if (counts.minorGains > 0)
        parts.push_back(counted(counts.minorGains, "small gain"));
    IncidentRow row{.cost = moneyWords(sum, model.currency), .what = listed(parts)};
    row.cost.order = sum;
    row.what.aside = "each under 1% of the losses, with no give-up";
    return row;
}

present::Row incidentHeadings(const Controller& model) {
    return {"No.", moneyHeading("Cost", model.currency), "What happened", "From", "Class"};
}

IncidentStory storyOfIncident(const Incident& incident, const Controller& model, const History& history) {
    Controller described = model;
    for (const VariableRef ref : model.variables())
        described.variable(ref).name = plantName(model, ref);
    const bool edited = incident.edits > 1 && incident.kind != IncidentKind::ControllerOff;
    IncidentStory story{.circumstances = fmt::format("{}, {}{}.", incident.input, history.periodWords(incident.period),
                                                     edited ? fmt::format(", in {} edits", incident.edits) : ""),
                        .cautions = cautionsAbout(incident)};
    std::vector<std::string> disturbed;
    for (const auto& entry : incident.alsoDisturbed)
        disturbed.push_back(described.cvs[entry.first].name);
    if (!disturbed.empty())
        story.circumstances +=
            fmt::format(" The same upset moved {}, and the cost covers that too.", listed(disturbed, 3));
    if (incident.cost)
        story.cost = costSentence(incident, model);
    if (incident.cost && incident.effectiveHours < 0.9 * incident.hours)
        story.cost += fmt::format(" It affected the targets for {} of that time.", hoursWords(incident.effectiveHours));
    if (incident.kind == IncidentKind::ControllerOff)
        story.cost = "It has no cost, since there are no targets to compare.";
    if (incident.isStrategy())
        story.cost =
            "It is a change of strategy, and neither a loss nor a saving, since it changes the LP's own costs.";
    for (const ForcedGiveUp& giveUp : incident.givenUp) {
        const Variable& variable = described.variable(giveUp.limit.variable());
        story.giveUps.push_back(fmt::format("The {} of {} was given up for {}, by {} at worst.",
                                            sideWords(giveUp.limit.side()), variable.name, hoursWords(giveUp.hours),
                                            withUnit(giveUp.worst, variable.unit, 2)));
    }
    const std::vector<MvShift> told = mvsToTell(incident);
    for (const MvShift& shift : told)
        if (std::string sentence = mvSentence(shift, described); !sentence.empty())
            story.shifts.push_back(std::move(sentence));
    if (const int others = count(incident.mvs) - count(told); others > 0)
        story.shifts.push_back(counted(others, "more MV") + " followed.");
    return story;
}

IncidentCount countIncidents(const IncidentLog& log, Period period) {
    IncidentCount counts;
    for (const Incident& incident : log.incidents)
        if (overlap(incident.period, period).length() > 0) {
            if (incident.helped())
                ++(incident.minor ? counts.minorGains : counts.helped);
            else
                ++(incident.isStrategy() ? counts.strategies : counts.incidents);
            counts.minor += incident.minor && !incident.helped() ? 1 : 0;
        }
    return counts;
}

std::string incidentCountWords(IncidentCount counts) {
    return (counts.incidents == 0 ? "No incidents" : counted(counts.incidents, "incident")) +
           (apartWords(counts).empty() ? "" : ", and " + apartWords(counts));
}

std::string totalLossWords(const IncidentLog& log, const Controller& model) {
    return log.total ? costFigure(*log.total, hasDoubtfulTotal(log), model) : "";
}

std::string incidentsHeadline(const IncidentLog& log, const Controller& model) {
    const IncidentCount counts = countIncidents(log, log.period);
    const std::string apart = apartWords(counts);
    const char* verb = counts.helped + counts.strategies == 1 ? "is" : "are";
    return paragraphOf({lossesSentence(log, counts.incidents, model),
                        apart.empty() ? "" : fmt::format("{} {} counted apart.", apart, verb),
                        notCostedWords(log.basis)});
}

std::string costingWords(const IncidentLog& log) {
    if (std::ranges::none_of(log.incidents, [](const Incident& each) { return each.cost.has_value(); }))
        return {};
    return valuationWords(log.basis.valuation) +
           (log.overlaps() ? " Some incidents overlap, so their costs need not add up to the total, which is the cost "
                             "of all of them together."
                           : "");
}

std::string classTotalsWords(const IncidentLog& log, std::span<const IncidentNote> notes, const Controller& model) {
    const std::map<IncidentClass, double> losses = lossesByClass(log, notes);
    if (losses.size() == losses.count(IncidentClass::Unclassed))
        return {};
    std::vector<std::string> parts;
    for (const auto& [incidentClass, loss] : losses)
        parts.push_back(fmt::format("{} {}", moneyWords(loss, model.currency),
                                    incidentClass == IncidentClass::Unclassed ? "not yet classed"
                                                                              : incidentClassName(incidentClass)));
    return fmt::format("By class: {}.", listed(parts));
}

} // namespace shadowpair
