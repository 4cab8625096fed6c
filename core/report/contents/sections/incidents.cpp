// A section for each incident that matters, and the whole list.

#include "core/present/review/incidents.h"
#include "core/present/common/words.h"
#include "core/report/contents/sections.h"

#include <fmt/format.h>

namespace shadowpair::report {
namespace {

/// An incident with a name or a note has a section however far down it stands.
constexpr int incidentsWithSections = 12;
constexpr int trendsOfAnIncident = 3;

/// Returns the variables to trend: the one that was changed, the one given up for it, and those that moved.
std::vector<VariableRef> variablesOfIncident(const Incident& incident) {
    std::vector<VariableRef> variables;
    const auto add = [&](VariableRef variable) {
        if (count(variables) < trendsOfAnIncident && std::ranges::count(variables, variable) == 0)
            variables.push_back(variable);
    };
    if (incident.signal.hasVariable())
        add(incident.signal.variable);
    if (!incident.givenUp.empty())
        add(incident.givenUp.front().limit.variable());
    for (const MvShift& moved : incident.mvs)
        add({Kind::Mv, moved.mv});
    return variables;
}

class IncidentReview {
public:
    IncidentReview(const Scope& scope, const IncidentLog& log) : m_scope(scope), m_model(scope.model), m_log(log) {}

    std::vector<Section> sections(Progress& progress) const {
        std::vector<Section> all;
        std::vector<int> rest;
        for (int i = 0; i < count(m_log.incidents); ++i) {
            progress.check();
            const Incident& incident = m_log.incidents[i];
            if ((i < incidentsWithSections && !incident.isApart() && !incident.minor) || noteFor(i) != nullptr)
                all.push_back(sectionOf(i, progress));
            else
                rest.push_back(i);
        }
        if (!rest.empty())
            all.push_back(otherIncidents(rest));
        all.push_back(incidentSheet());
        return all;
    }

private:
    const IncidentNote* noteFor(int index) const {
        return noteOf(m_log.incidents[index], m_scope.input.content.incidentNotes);
    }

    /// Returns the user's name for the incident, or nothing.
    std::string nameOf(int index) const { return noteFor(index) != nullptr ? noteFor(index)->name : ""; }

    IncidentRow rowOf(int index) const {
        return incidentRow(m_log.incidents[index], index, noteFor(index), m_model, m_scope.history);
    }

    std::string givenUpWords(const Incident& incident) const {
        std::vector<std::string> phrases;
        for (const ForcedGiveUp& lost : incident.givenUp)
            phrases.push_back(fmt::format("{} for {}", labelText(lost.limit, m_model), hoursWords(lost.hours)));
        return listed(phrases, 3);
    }

    Section sectionOf(int index, Progress& progress) const {
        const Incident& incident = m_log.incidents[index];
        Section section{fmt::format("{}. {}", index + 1, rowOf(index).what.text),
                        fmt::format("Incident {}", index + 1),
                        {},
                        Section::Start::KeptTogether,
                        Section::Forms::Pages};
        const IncidentStory story = storyOfIncident(incident, m_model, m_scope.history);
        const std::string cause = nameOf(index).empty() ? "" : incidentCause(incident, m_model) + ": ";
        section.say(std::string(trimmed(cause + story.circumstances + " " + story.cost)));
        section.say(std::string(trimmed(joined(story.shifts, " ") + " " + joined(story.giveUps, " "))));
        if (const IncidentNote* note = noteFor(index))
            section.say(note->note, Style::Quote);
        const int around = std::max(10, incident.period.length() / 4);
        const Period view =
            overlap({incident.period.first - around, incident.period.end + around}, m_scope.history.whole());
        if (Picture trends = trendsPicture(m_scope, variablesOfIncident(incident), view, incident.period, progress);
            trends.height > 0)
            section.blocks.emplace_back(std::move(trends));
        section.say(joined(story.cautions, " "), Style::Note);
        return section;
    }

    Section otherIncidents(const std::vector<int>& indices) const {
        Section section{"Other incidents", "Other incidents", {}, Section::Start::RunsOn, Section::Forms::Pages};
        for (const bool apart : {false, true}) {
            Table table{incidentHeadings(m_model)};
            for (const int i : indices)
                if (m_log.incidents[i].isApart() == apart && !m_log.incidents[i].minor)
                    table.rows.push_back(rowOf(i).cells());
            if (!apart && std::ranges::any_of(m_log.incidents, &Incident::minor))
                table.rows.push_back(minorIncidentsRow(m_log, m_model).cells());
            section.tabulate(std::string(apart ? apartHeading : ""), std::move(table));
        }
        return section;
    }

    /// The sheet has a row for each incident, with figures that can be summed and sorted.
    Section incidentSheet() const {
        Section section{"Incidents", "Incidents", {}, Section::Start::RunsOn, Section::Forms::Workbook};
        const std::string& currency = m_model.currency;
        Table table{{"No.", "Name", "Cause", "Effect", "From", "To", "Hours", "Cost, " + amountUnit(currency),
                     "Given up", "Input", "Kind", "Class", "Cautions", "Note"}};
        for (int i = 0; i < count(m_log.incidents); ++i) {
            const Incident& incident = m_log.incidents[i];
            table.rows.push_back(
                {countCell(i + 1), nameOf(i), incidentCause(incident, m_model), incidentEffect(incident, m_model),
                 m_scope.history.timeWords(incident.period.first), m_scope.history.timeWords(incident.period.end - 1),
                 numberCell(incident.hours, 3), numberCell(moneyAmount(incident.cost.value_or(unknown), currency)),
                 givenUpWords(incident), incident.input, std::string(incidentKindName(incident.kind)),
                 rowOf(i).incidentClass, joined(storyOfIncident(incident, m_model, m_scope.history).cautions, " "),
                 noteFor(i) != nullptr ? noteFor(i)->note : ""});
        }
        if (table.rows.empty())
            section.say("None was found.");
        section.tabulate("", std::move(table));
        return section;
    }

    const Scope& m_scope;
    const Controller& m_model;
    const IncidentLog& m_log;
};

} // namespace

std::vector<Section> incidentSections(const Scope& scope, const IncidentLog& log, Progress& progress) {
    return IncidentReview(scope, log).sections(progress);
}

} // namespace shadowpair::report
