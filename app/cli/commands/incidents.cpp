#include "core/present/review/incidents.h"
#include "app/cli/commands/commands.h"
#include "app/cli/support/history_output.h"
#include "app/cli/support/inputs.h"
#include "app/cli/support/progress_line.h"
#include "app/cli/support/text_output.h"

#include <fmt/format.h>

#include <ranges>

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
                         {"confirmed", incident.confirmed},
                         {"inferred", incident.inferred},
                         {"also_disturbed", Json::list(incident.alsoDisturbed | std::views::values)},
                         {"stepped_cost", incident.steppedCost},
                         {"lack", textOrNull(uncostedWords(incident))},
                         {"helped", incident.helped()},
                         {"overlaps", incident.overlaps},
                         {"doubtful_hours", incident.doubtfulHours},
                         {"mvs", mvs},
                         {"shifts", shifts},
                         {"given_up", givenUp},
                         {"give_ups", giveUps},
                         {"class", incidentClassName(classOf(incident, note))},
                         {"name", textOrNull(note != nullptr ? note->name : "")},
                         {"note", textOrNull(note != nullptr ? note->note : "")}});
}

std::string rowText(const IncidentRow& row) {
    return fmt::format("\n{:>14}  {}\n", printable(row.cost.text), printable(row.what.line()));
}

std::string incidentText(const Incident& incident, int index, const Scenario& scenario, const IncidentNote* note) {
    const IncidentRow row = incidentRow(incident, index, note, scenario.model, *scenario.history);
    const IncidentStory story = storyOfIncident(incident, scenario.model, *scenario.history);
    std::vector lines{story.circumstances};
    append(lines, story.shifts);
    append(lines, story.giveUps);
    append(lines, story.cautions);
    if (!row.incidentClass.text.empty())
        lines.push_back("Class: " + row.incidentClass.text);
    if (note != nullptr && !note->note.empty())
        lines.push_back("Note: " + note->note);
    std::string text = rowText(row);
    for (const std::string& line : lines)
        text += fmt::format("{:16}{}\n", "", printable(line));
    return text;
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
        requireAnalysed(*review.actual, m_inputs.histories);
        const IncidentLog log = findIncidents(review, period, line.progress());
        append(warnings, warningsAbout(log.basis));

        Json incidents = Json::list();
        std::string text = periodTitle(scenario, period);
        for (const std::string& sentence :
             {incidentsHeadline(log, scenario.model), classTotalsWords(log, loaded.incidentNotes, scenario.model),
              costingWords(log)})
            text += sentence.empty() ? "" : printable(sentence) + "\n";
        const IncidentCount counts = countIncidents(log, period);
        for (int index = 0; index < count(log.incidents); ++index) {
            const Incident& incident = log.incidents[index];
            const IncidentNote* note = noteOf(incident, loaded.incidentNotes);
            if (console.printsJson)
                incidents.add(incidentJson(incident, scenario, note));
            if (index == counts.aboveHeading())
                text += fmt::format("\n{}:\n", apartHeading);
            if (!incident.minor)
                text += incidentText(incident, index, scenario, note);
            else if (index + 1 == counts.aboveHeading())
                text += rowText(minorIncidentsRow(log, scenario.model));
        }
        Json byClass = Json::object();
        std::map<IncidentClass, double> losses = lossesByClass(log, loaded.incidentNotes);
        for (std::size_t k = 0; k < incidentClassNames.size(); ++k)
            byClass.add(incidentClassNames[k], log.total ? Json(losses[static_cast<IncidentClass>(k)]) : Json());
        Answer answer{costBasisJson(log.basis, scenario, period), std::move(text)};
        answer.json.add("total_cost", log.total).add("cost_by_class", byClass).add("incidents", std::move(incidents));
        return answer;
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
