#include "core/present/incidents.h"
#include "app/cli/commands/commands.h"
#include "app/cli/support/inputs.h"
#include "app/cli/support/progress_line.h"
#include "app/cli/support/text_output.h"
#include "core/present/words.h"

#include <fmt/format.h>
#include <utility>

namespace shadowpair::cli {
namespace {

Json incidentJson(const Incident& incident, const Scenario& scenario, const IncidentNote* note) {
    const Controller& model = scenario.model;
    const History& history = *scenario.history;
    Json mvs = Json::list();
    Json shifts = Json::list();
    for (const MvShift& shift : incident.mvs) {
        mvs.add(model.mvs[shift.mv].name);
        shifts.add(Json::object({{"mv", model.mvs[shift.mv].name},
                                 {"shift", shift.shift},
                                 {"label", labelText(shift.label, model)},
                                 {"otherwise", labelText(shift.usual, model)}}));
    }
    Json givenUp = Json::list();
    Json giveUps = Json::list();
    for (const ForcedGiveUp& giveUp : incident.givenUp) {
        givenUp.add(labelText(giveUp.limit, model));
        giveUps.add(Json::object(
            {{"limit", labelText(giveUp.limit, model)}, {"hours", giveUp.hours}, {"worst", giveUp.worst}}));
    }
    const auto textOrNull = [](const std::string& text) { return text.empty() ? Json() : Json(text); };
    return Json::object({{"from", history.isoTime(incident.period.first)},
                         {"to", history.isoTime(incident.period.end - 1)},
                         {"hours", incident.hours},
                         {"cause", Json::object({{"input", incident.input},
                                                 {"kind", incidentKindName(incident.kind)},
                                                 {"before", incident.before},
                                                 {"after", incident.after}})},
                         {"title", incidentTitle(incident, model)},
                         {"cost", incident.cost},
                         {"stepped_cost", incident.steppedCost},
                         {"lack", textOrNull(incident.lack)},
                         {"helped", incident.helped()},
                         {"overlaps", incident.overlaps},
                         {"doubtful_hours", incident.doubtfulHours},
                         {"mvs", mvs},
                         {"shifts", shifts},
                         {"given_up", givenUp},
                         {"give_ups", giveUps},
                         {"name", textOrNull(note != nullptr ? note->name : "")},
                         {"note", textOrNull(note != nullptr ? note->note : "")}});
}

std::string incidentText(const Incident& incident, const Scenario& scenario, const IncidentNote* note) {
    const Controller& model = scenario.model;
    std::vector<std::string> lines{incident.input + ", " + scenario.history->periodWords(incident.period)};
    if (note != nullptr && !note->name.empty())
        lines.push_back(incidentTitle(incident, model));
    for (const ForcedGiveUp& giveUp : incident.givenUp)
        lines.push_back(fmt::format("{} given up for {}, by {} at worst", labelText(giveUp.limit, model),
                                    hoursWords(giveUp.hours),
                                    withUnit(giveUp.worst, model.variable(giveUp.limit.variable()).unit, 2)));
    std::ranges::move(storyOfIncident(incident, model, *scenario.history).cautions, std::back_inserter(lines));
    if (note != nullptr && !note->note.empty())
        lines.push_back("Note: " + note->note);
    std::string text =
        fmt::format("\n{:>12}  {}\n", incident.cost ? printable(moneyWords(*incident.cost, model.currency)) : "no cost",
                    printable(note != nullptr && !note->name.empty() ? note->name : incidentTitle(incident, model)));
    for (const std::string& line : lines)
        text += fmt::format("{:14}{}\n", "", printable(line));
    return text;
}

std::string headOfIncidents(const IncidentLog& log, const Scenario& scenario) {
    const std::string& currency = scenario.model.currency;
    const auto helped = static_cast<int>(std::ranges::count_if(log.incidents, &Incident::helped));
    const int losses = count(log.incidents) - helped;
    std::string text =
        fmt::format("{}, {} ({})\n{}{}", printedName(scenario.model), scenario.history->periodWords(log.period),
                    sourceName(scenario), losses == 0 ? "No incidents" : counted(losses, "incident"),
                    helped == 0 ? "" : fmt::format(", and {} that helped", counted(helped, "change")));
    if (log.total && !log.incidents.empty())
        text += printable(fmt::format(". Lost in all: {}{}{}", moneyWords(*log.total, currency),
                                      moneyUnit(currency).empty() ? "" : " in ", moneyUnit(currency)));
    return text + ".\n" + (log.total && !log.incidents.empty() ? totalWords(log) + "\n" : "");
}

class IncidentsCommand : public Command {
public:
    CommandHelp help() const override {
        return {"incidents", "List what went wrong in a history, and what it cost",
                "plant.json march.csv --from 2026-03-10"};
    }

    void declare(Arguments& arguments) override {
        m_inputs.declare(arguments, Need::Required);
        arguments.text("--from", "TIME", m_from, "The start of the period");
        arguments.text("--to", "TIME", m_to, "Its end");
    }

    Answer run(const Console& console, Warnings& warnings) override {
        ProgressLine line(console, m_inputs.reading.threads);
        const LoadedScenario loaded = m_inputs.load(line.progress(), warnings);
        const Scenario& scenario = loaded.scenario;
        const Period period = periodBetween(m_from, m_to, *scenario.history, loaded.reading);
        const Review review = reviewScenario(scenario, line.progress());
        if (review.actual->whole.analysed + review.actual->whole.controllerOff == 0)
            throw InputError({listed(m_inputs.histories)},
                             "No interval could be analysed. The history command says why.");
        const IncidentLog log = findIncidents(review, period, line.progress());
        if (!log.lack.empty())
            warnings.push_back(log.lack);
        if (const std::string unseen = unseenWords(log); !unseen.empty())
            warnings.emplace_back(trimmed(unseen));

        Json incidents = Json::list();
        std::string text = headOfIncidents(log, scenario);
        bool helped = false;
        for (const Incident& incident : log.incidents) {
            const IncidentNote* note = noteOf(incident, loaded.incidentNotes);
            incidents.add(incidentJson(incident, scenario, note));
            if (incident.helped() && !std::exchange(helped, true))
                text += "\nThese helped, and are not in the total:\n";
            text += incidentText(incident, scenario, note);
        }
        return {Json::object({{"source", sourceName(scenario)},
                              {"from", scenario.history->isoTime(period.first)},
                              {"to", scenario.history->isoTime(period.end - 1)},
                              {"currency", scenario.model.currency.empty() ? Json() : Json(scenario.model.currency)},
                              {"total_cost", log.total},
                              {"incidents", incidents}}),
                text};
    }

private:
    ScenarioInputs m_inputs;
    std::string m_from;
    std::string m_to;
};

} // namespace

std::unique_ptr<Command> incidentsCommand() {
    return std::make_unique<IncidentsCommand>();
}

} // namespace shadowpair::cli
