// What went wrong and what it cost: the manager's page, a section for each incident that matters, and the whole list.

#include "core/present/incidents.h"
#include "core/present/words.h"
#include "core/report/sections/plots.h"

#include <fmt/format.h>

namespace shadowpair::report {
namespace {

constexpr int incidentsOnFirstPage = 6;
/// Those with a name or a note have a section however far down they stand.
constexpr int incidentsWithSections = 12;
/// In each table of the others. One with a give-up or without a cost is listed all the same.
constexpr int otherIncidentsListed = 40;
constexpr int trendsOfAnIncident = 3;

/// What was changed, what was given up for it, and what moved.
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

/// The time and the cost stand apart from what followed. The story's start is left out if the title has said it.
void tellStory(Section& section, std::vector<std::string> sentences, const std::string& inTitle) {
    if (!sentences.empty() && sentences.front().starts_with(inTitle))
        sentences.front().erase(0, inTitle.size());
    const auto rest = sentences.begin() + std::min(2, count(sentences));
    section.say(joined({sentences.begin(), rest}, " "));
    section.say(joined({rest, sentences.end()}, " "));
}

class IncidentReview {
public:
    IncidentReview(const Scope& scope, const IncidentLog& log) : m_scope(scope), m_model(scope.model), m_log(log) {}

    std::vector<Section> sections(Progress& progress) const {
        std::vector<Section> all{firstPage()};
        std::vector<int> rest;
        for (int i = 0; i < count(m_log.incidents); ++i) {
            progress.check();
            if ((i < incidentsWithSections && !m_log.incidents[i].helped()) || noteFor(i) != nullptr)
                all.push_back(sectionOf(i, progress));
            else
                rest.push_back(i);
        }
        if (!rest.empty())
            all.push_back(otherIncidents(rest));
        if (count(all) > 1)
            all[1].start = Section::Start::NewPage;
        all.push_back(incidentSheet());
        return all;
    }

private:
    const IncidentNote* noteFor(int index) const {
        return noteOf(m_log.incidents[index], m_scope.input.content.incidentNotes);
    }

    /// The user's, or else empty.
    std::string nameOf(int index) const { return noteFor(index) != nullptr ? noteFor(index)->name : ""; }

    std::string costWords(double cost) const {
        const std::string unit = moneyUnit(m_model.currency);
        return moneyWords(cost, m_model.currency) + (unit.empty() ? "" : " (" + unit + ")");
    }

    std::string costHeading() const {
        const std::string unit = moneyUnit(m_model.currency);
        return unit.empty() ? "Cost" : "Cost, " + unit;
    }

    Cell costCell(const Incident& incident) const {
        Cell cell = incident.cost ? moneyWords(*incident.cost, m_model.currency) : "not costed";
        cell.strong = incident.cost.has_value();
        cell.order = incident.cost.value_or(0);
        return cell;
    }

    std::string givenUpWords(const Incident& incident) const {
        std::vector<std::string> phrases;
        for (const ForcedGiveUp& lost : incident.givenUp)
            phrases.push_back(fmt::format("{} for {}", labelText(lost.limit, m_model), hoursWords(lost.hours)));
        return listed(phrases, 3);
    }

    std::string leadOfPage(int losses) const {
        if (m_scope.counts.analysed == 0 && losses == 0)
            return "No interval of this period could be analysed.";
        if (losses == 0)
            return m_log.lack.empty() ? "No incident held the controller back in this period."
                                      : "No incident was found.";
        if (!m_log.total || std::ranges::none_of(m_log.incidents, [](const Incident& each) {
                return each.cost.has_value() && !each.helped();
            }))
            return fmt::format("{}, with no cost that could be worked out.", counted(losses, "incident"));
        if (*m_log.total >= 0)
            return fmt::format("{} cost {}{}.", counted(losses, "incident"), costWords(*m_log.total),
                               losses > 1 ? " in all" : "");
        return fmt::format(
            "{} lowered the running cost by {}{}.", counted(losses, "incident"), costWords(-*m_log.total),
            m_scope.counts.relaxed > 0 ? ", which is no gain: limits were given up, and that has no price" : "");
    }

    std::string figuresWords() const {
        const PeriodFigures figures = figuresOf(m_scope.run, m_scope.period);
        const std::optional<double> onIntent = percentOnIntent(m_scope.counts, m_model);
        return fmt::format(
            "The controller was on for {} of these {}. {}{}", formatPercent(figures.onPercent),
            hoursWords(figures.hours),
            onIntent ? fmt::format(
                           "On average, the flows and setpoints that it moves did their intended jobs {} of the time. ",
                           formatPercent(*onIntent))
                     : "",
            figures.givenUpHours > 0
                ? fmt::format("For {} it had to give up a limit.", hoursWords(figures.givenUpHours))
                : (m_scope.counts.analysed > 0 ? "It gave up no limit." : ""));
    }

    Section firstPage() const {
        Section section{"What went wrong, and what it cost", "Overview"};
        const auto helped = static_cast<int>(std::ranges::count_if(m_log.incidents, &Incident::helped));
        const int losses = count(m_log.incidents) - helped;
        const int shown = std::min(losses, incidentsOnFirstPage);
        section.say(leadOfPage(losses), Style::Lead);
        section.say(figuresWords());
        section.say(m_log.lack);
        if (count(m_log.loss) == m_log.period.length() &&
            std::ranges::any_of(m_log.loss, [](float loss) { return std::abs(loss) > 0; }))
            section.blocks.emplace_back(lossPicture(m_scope, m_log, shown));
        Table table{{"", "What happened", "From", costHeading()}};
        for (int i = 0; i < shown; ++i) {
            const Incident& incident = m_log.incidents[i];
            std::vector lines{nameOf(i), incidentCause(incident, m_model), incidentEffect(incident, m_model)};
            std::erase(lines, std::string());
            table.rows.push_back({std::to_string(i + 1), joined(lines, "\n"),
                                  m_scope.history.timeWords(incident.period.first), costCell(incident)});
        }
        section.tabulate(shown < losses ? fmt::format("The costliest {} of {}", shown, losses)
                                        : "The incidents, by cost",
                         std::move(table));
        const auto unseen = std::ranges::count_if(std::span(m_log.incidents).subspan(shown),
                                                  [](const Incident& each) { return !each.givenUp.empty(); });
        if (unseen > 0)
            section.say(
                fmt::format("{} further down the list also forced a limit to be given up, which no cost reflects.",
                            counted(unseen, "incident")));
        if (helped > 0)
            section.say(fmt::format("{} lowered the cost, and {} not counted here.", counted(helped, "other change"),
                                    helped == 1 ? "is" : "are"));
        if (losses == 0 && m_scope.counts.analysed > 0)
            section.say("An incident begins with a change. A limit that stood throughout is none, however much it held "
                        "the controller back.");
        if (losses > 0 && m_log.lack.empty())
            section.say(totalWords(m_log), Style::Note);
        else
            section.say(std::string(trimmed(unseenWords(m_log))));
        sayWhatLimitsTrust(section);
        return section;
    }

    void sayWhatLimitsTrust(Section& section) const {
        const Tally& counts = m_scope.counts;
        std::vector<std::string> cautions;
        if (counts.doubtful > 0)
            cautions.push_back("the model doesn't reproduce the record " +
                               formatPercent(counts.percent(counts.doubtful)) + " of the time");
        if (m_scope.history.measurementsStandIn && m_scope.run.scenario.source == Source::Replay)
            cautions.emplace_back("measurements stand in for the controller's predictions");
        if (!cautions.empty())
            section.say(fmt::format("Bear in mind that {}. See Data quality.", listed(cautions)), Style::Note);
        if (!m_scope.input.modelChanges.empty())
            section.say("The model was changed for this review. Input files says how.", Style::Note);
    }

    Section sectionOf(int index, Progress& progress) const {
        const Incident& incident = m_log.incidents[index];
        const std::string name = nameOf(index);
        Section section{fmt::format("{}. {}", index + 1, name.empty() ? incidentCause(incident, m_model) : name),
                        fmt::format("Incident {}", index + 1),
                        {},
                        Section::Start::KeptTogether,
                        Section::Forms::Pages};
        const IncidentStory story = storyOfIncident(incident, m_model, m_scope.history);
        tellStory(section, story.sentences, name.empty() ? incidentCause(incident, m_model) + ": " : "");
        if (const IncidentNote* note = noteFor(index))
            section.say(note->note, Style::Quote);
        if (Picture trends = trendsPicture(m_scope, variablesOfIncident(incident), incident.period, progress);
            trends.height > 0)
            section.blocks.emplace_back(std::move(trends));
        section.say(joined(story.cautions, " "), Style::Note);
        return section;
    }

    Section otherIncidents(const std::vector<int>& indices) const {
        Section section{"Other incidents", "Other incidents", {}, Section::Start::RunsOn, Section::Forms::Pages};
        for (const bool helped : {false, true}) {
            Table table{{"", "What happened", "From", costHeading()}};
            int leftOut = 0;
            double largestLeftOut = 0;
            for (const int i : indices) {
                const Incident& incident = m_log.incidents[i];
                if (incident.helped() != helped)
                    continue;
                if (count(table.rows) >= otherIncidentsListed && incident.cost && incident.givenUp.empty()) {
                    ++leftOut;
                    largestLeftOut = std::max(largestLeftOut, std::abs(*incident.cost));
                    continue;
                }
                const std::string lost = incident.givenUp.empty() ? "" : "\nGiven up: " + givenUpWords(incident);
                table.rows.push_back({std::to_string(i + 1), incidentCause(incident, m_model) + lost,
                                      m_scope.history.timeWords(incident.period.first), costCell(incident)});
            }
            section.tabulate(helped ? "Changes that lowered the cost" : "", std::move(table));
            if (leftOut > 0)
                section.say(fmt::format("And {} more, of at most {} each and with no give-up. A report as a workbook "
                                        "lists them all.",
                                        counted(leftOut, ""), costWords(largestLeftOut)),
                            Style::Note);
        }
        return section;
    }

    /// One row for each, with figures that can be summed and sorted.
    Section incidentSheet() const {
        Section section{"Incidents", "Incidents", {}, Section::Start::RunsOn, Section::Forms::Workbook};
        const std::string& currency = m_model.currency;
        const std::string unit = currency.ends_with("/h") ? currency.substr(0, currency.size() - 2)
                                                          : (currency.empty() ? "objective" : currency) + " × h";
        Table table{{"No.", "Name", "Cause", "Effect", "From", "To", "Hours", "Cost, " + unit, "Given up", "Input",
                     "Kind", "Cautions", "Note"}};
        for (int i = 0; i < count(m_log.incidents); ++i) {
            const Incident& incident = m_log.incidents[i];
            table.rows.push_back({countCell(i + 1), nameOf(i), incidentCause(incident, m_model),
                                  incidentEffect(incident, m_model), m_scope.history.timeWords(incident.period.first),
                                  m_scope.history.timeWords(incident.period.end - 1), numberCell(incident.hours, 3),
                                  numberCell(incident.cost.value_or(unknown)), givenUpWords(incident), incident.input,
                                  std::string(incidentKindName(incident.kind)),
                                  joined(storyOfIncident(incident, m_model, m_scope.history).cautions, " "),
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

std::vector<Section> incidentSections(const Scope& scope, Progress& progress) {
    const IncidentLog log = findIncidents(scope.review, scope.period, progress);
    progress.begin("Reporting");
    return IncidentReview(scope, log).sections(progress);
}

} // namespace shadowpair::report
