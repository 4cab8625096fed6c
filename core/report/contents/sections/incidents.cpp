// What went wrong and what it cost: the manager's page, a section for each incident that matters, and the whole list.

#include "core/analysis/incidents.h"
#include "core/history/target_samples.h"
#include "core/present/common/words.h"
#include "core/present/drawing/painted_text.h"
#include "core/present/drawing/plots.h"
#include "core/present/review/incidents.h"
#include "core/report/contents/document/painting.h"
#include "core/report/contents/sections.h"

#include <fmt/format.h>

namespace shadowpair::report {
namespace {

constexpr int incidentsOnFirstPage = 6;
/// An incident with a name or a note has a section however far down it stands.
constexpr int incidentsWithSections = 12;
constexpr int trendsOfAnIncident = 3;

constexpr int widthOfFigures = 70;

QRect boxBesideFigures(int top, int height) {
    return {widthOfFigures, top, Picture::width - widthOfFigures, height};
}

/// Draws the loss over the period, under a numbered bar for each of the first `numbered` incidents.
Picture lossPicture(const Scope& scope, const IncidentLog& log, int numbered) {
    const TimeScale scale(scope.history, log.period, boxBesideFigures(18, 230));
    return recordPicture("The loss over time", [&](QPainter& painter) {
        const Canvas canvas{painter, Palette::light(), scale};
        const QString title = qt("Loss" + (scope.model.currency.empty() ? "" : ", " + scope.model.currency));
        canvas.write(canvas.band(0, canvas.line()), Qt::AlignLeft,
                     painter.fontMetrics().elidedText(title, Qt::ElideMiddle, scale.box().width()),
                     canvas.palette.text);
        paintLoss(canvas, log, numbered, numbered);
        paintDoubt(canvas, scope.run.episodes.doubtful, scale.box());
        return paintTimeAxis(canvas, scale.box().bottom() + 1);
    });
}

/// Draws the trends of these variables with their limits, from a little before the shaded period to a little after.
Picture trendsPicture(const Scope& scope, std::span<const VariableRef> variables, Period shaded, Progress& progress) {
    constexpr int trendHeight = 112;
    const int around = std::max(10, shaded.length() / 4);
    const TimeScale scale(scope.history, overlap({shaded.first - around, shaded.end + around}, scope.history.whole()),
                          boxBesideFigures(0, trendHeight));
    const auto lacksTarget = [&](VariableRef ref) {
        return ref.kind != Kind::Ff && scope.history.find({Field::Target, ref}) == nullptr;
    };
    const Matrix replayed = scope.run.scenario.source == Source::Replay && std::ranges::any_of(variables, lacksTarget)
                                ? replayedTargets(scope.run.scenario, firstIntervals(scale.columns()), progress)
                                : Matrix();
    return recordPicture("Trends around the incident", [&](QPainter& painter) {
        const Canvas canvas{painter, Palette::light(), scale};
        int bottom = 0;
        for (const VariableRef variable : variables) {
            const Trend trend = trendOf(scope.history, scope.model, variable, scale.columns(), replayed);
            if (trend.scale.empty())
                continue;
            const QRect band = canvas.band(bottom + (bottom > 0 ? 8 : 0), trendHeight);
            paintTrend(canvas, trend, scope.model.variable(variable), band, shaded);
            bottom = band.bottom();
        }
        return bottom > 0 ? paintTimeAxis(canvas, bottom) : 0;
    });
}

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
        std::vector<Section> all{firstPage()};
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
        if (count(all) > 1)
            all[1].start = Section::Start::NewPage;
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
        const IncidentCount counts = countIncidents(m_log, m_scope.period);
        const int losses = counts.incidents;
        const int shown = std::min(losses - counts.minor, incidentsOnFirstPage);
        section.say(m_scope.counts.analysed == 0 && losses == 0 ? "No interval of this period could be analysed."
                                                                : incidentsHeadline(m_log, m_model),
                    Style::Lead);
        section.say(figuresWords());
        section.list(warningsAbout(m_log), Style::Body);
        if (count(m_log.loss) == m_log.period.length() &&
            std::ranges::any_of(m_log.loss, [](float loss) { return std::abs(loss) > 0; }))
            section.blocks.emplace_back(lossPicture(m_scope, m_log, shown));
        Table table{incidentHeadings(m_model)};
        for (int i = 0; i < shown; ++i)
            table.rows.push_back(rowOf(i).cells());
        section.tabulate(shown < losses ? fmt::format("The costliest {} of {}", shown, losses)
                                        : "The incidents, by cost",
                         std::move(table));
        const auto unseen = std::ranges::count_if(std::span(m_log.incidents).subspan(shown),
                                                  [](const Incident& each) { return !each.givenUp.empty(); });
        if (unseen > 0)
            section.say(
                fmt::format("{} further down the list also forced a limit to be given up, which no cost reflects.",
                            counted(unseen, "incident")));
        if (losses == 0 && m_scope.counts.analysed > 0)
            section.say("An incident begins with a change. A limit that stood throughout is none, however much it held "
                        "the controller back.");
        section.say(costingWords(m_log), Style::Note);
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
        Section section{fmt::format("{}. {}", index + 1, rowOf(index).what.text),
                        fmt::format("Incident {}", index + 1),
                        {},
                        Section::Start::KeptTogether,
                        Section::Forms::Pages};
        const IncidentStory story = storyOfIncident(incident, m_model, m_scope.history);
        const std::string cause = nameOf(index).empty() ? "" : incidentCause(incident, m_model) + ": ";
        section.say(std::string(trimmed(cause + story.circumstances + " " + story.cost)));
        section.say(std::string(trimmed(joined(story.giveUps, " ") + " " + joined(story.shifts, " "))));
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
