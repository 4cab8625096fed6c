// The manager's page, which can be passed on alone, and the KPIs over time.

#include "core/present/common/words.h"
#include "core/present/review/constraint_words.h"
#include "core/present/review/incidents.h"
#include "core/present/review/kpi_tables.h"
#include "core/report/contents/sections.h"

#include <fmt/format.h>

namespace shadowpair::report {
namespace {

constexpr int incidentsOnFirstPage = 4;
constexpr int constraintsOnFirstPage = 4;

/// The KPIs stand against those of as long a time before, if the history has one.
void addKpisOfPeriod(Section& section, const Scope& scope, const IncidentLog& incidents,
                     const ConstraintLog& constraints, Progress& progress) {
    Kpis kpis = countKpis(scope.review, scope.model, scope.period);
    kpis.loss = incidents.total;
    kpis.tighterCost = constraints.tighterCost;
    const std::string& currency = scope.model.currency;
    Table table{present::kpiHeadings("", currency), {present::kpiCells("This period", kpis, nullptr, currency)}};
    const Period before{scope.history.intervalAt(2 * kpis.from - kpis.to - scope.history.step - 1) + 1,
                        scope.period.first};
    if (2 * before.length() > scope.period.length()) {
        const Kpis earlier =
            kpisOf(scope.review, scope.model, findIncidents(scope.review, before, progress), {&before, 1}, progress)
                .front();
        table.rows.push_back(
            present::kpiCells(fmt::format("The {} before", hoursWords(earlier.hours)), earlier, nullptr, currency));
    }
    section.tabulate("", std::move(table));
}

void addCostliestIncidents(Section& section, const Scope& scope, const IncidentLog& log) {
    const std::vector<IncidentNote>& notes = scope.input.content.incidentNotes;
    const IncidentCount counts = countIncidents(log, scope.period);
    const int shown = std::min(counts.incidents - counts.minor, incidentsOnFirstPage);
    if (count(log.loss) == log.period.length() &&
        std::ranges::any_of(log.loss, [](float loss) { return std::abs(loss) > 0; }))
        section.blocks.emplace_back(lossPicture(scope, log, shown));
    Table table{incidentHeadings(scope.model)};
    for (int i = 0; i < shown; ++i)
        table.rows.push_back(
            incidentRow(log.incidents[i], i, noteOf(log.incidents[i], notes), scope.model, scope.history).cells());
    section.tabulate(shown < counts.incidents ? fmt::format("The costliest {} of {} incidents", shown, counts.incidents)
                                              : "The incidents, by cost",
                     std::move(table));
    const auto unseen = std::ranges::count_if(std::span(log.incidents).subspan(shown),
                                              [](const Incident& each) { return !each.givenUp.empty(); });
    if (unseen > 0)
        section.say(fmt::format("{} further down the list also forced a limit to be given up, which no cost reflects.",
                                counted(unseen, "incident")));
}

/// Keeps the limits whose relief is worth most, and among them the one that cost most by being tighter than on file.
ConstraintLog foremostOf(ConstraintLog log) {
    std::vector<Constraint>& all = log.constraints;
    if (count(all) <= constraintsOnFirstPage)
        return log;
    const auto last = all.begin() + constraintsOnFirstPage - 1;
    if (const auto costliest = std::ranges::max_element(all, {}, &Constraint::tighterCost);
        costliest > last && costliest->tighterCost > 0)
        std::iter_swap(last, costliest);
    all.erase(last + 1, all.end());
    return log;
}

std::string fitSentence(const Scope& scope) {
    const std::optional<Agreement>& agreement = scope.review.agreement;
    if (!agreement || agreement->compared == 0)
        return "The history allows no check of the model against the controller's own targets.";
    int disagreed = 0;
    for (const Period period : agreement->disagreements)
        disagreed += overlap(period, scope.period).length();
    return fmt::format("The model reproduces the record {} of the time.",
                       formatPercent(100 - std::min(100.0, scope.counts.percent(disagreed))));
}

void sayWhatFiguresRestOn(Section& section, const Scope& scope, const IncidentLog& log) {
    const CostBasis& basis = log.basis;
    std::vector<std::string> sentences{
        costingWords(log).empty() ? valuationWords(basis.valuation) : costingWords(log),
        "A clamp counts both as an incident and as a tighter limit.",
        fmt::format("The record covers {}{}.", hoursWords(basis.hours), basis.gapHours > 0 ? "" : ", with no gap"),
        notCostedWords(basis), fitSentence(scope)};
    std::ranges::copy(warningsAbout(basis), std::back_inserter(sentences));
    if (scope.history.measurementsStandIn && scope.run.scenario.source == Source::Replay)
        sentences.emplace_back("Measurements stand in for the controller's predictions.");
    if (!scope.input.modelChanges.empty())
        sentences.emplace_back("The model was changed for this review. Input files says how.");
    section.say("What the figures rest on", Style::Heading);
    section.say(paragraphOf(sentences), Style::Note);
}

} // namespace

Section overviewSection(const Scope& scope, const IncidentLog& incidents, const ConstraintLog& constraints,
                        Progress& progress) {
    Section section{"How the controller did, and what held it back", "Overview"};
    const bool nothingSeen = scope.counts.analysed == 0 && incidents.incidents.empty();
    section.say(nothingSeen ? "No interval of this period could be analysed."
                            : incidentsHeadline(incidents, scope.model),
                Style::Lead);
    section.say(paragraphOf({classTotalsWords(incidents, scope.input.content.incidentNotes, scope.model),
                             tighterLimitsWords(constraints, scope.model)}));
    addKpisOfPeriod(section, scope, incidents, constraints, progress);
    addCostliestIncidents(section, scope, incidents);
    section.tabulate("The limits that cost most, or whose relief is worth most",
                     constraintsTable(foremostOf(constraints), scope.model));
    sayWhatFiguresRestOn(section, scope, incidents);
    return section;
}

Section kpiSection(const Scope& scope, const IncidentLog& incidents, Progress& progress) {
    const double days = incidents.basis.hours / 24;
    const Calendar calendar = days > 100 ? Calendar::Month : (days > 14 ? Calendar::Week : Calendar::Day);
    const std::vector<Period> periods = calendarPeriods(scope.history, scope.period, calendar);
    Section section{"KPIs over time", "KPIs", {}, Section::Start::KeptTogether};
    if (periods.size() < 2)
        return section;
    section.tabulate("", present::kpiTable(kpisOf(scope.review, scope.model, incidents, periods, progress),
                                           scope.history.clock, calendar, scope.model.currency));
    std::vector<std::string> meanings{"An arrow gives the change from the row above."};
    for (const Cell& heading : present::kpiHeadings("", scope.model.currency))
        meanings.push_back(heading.tip.empty()
                               ? ""
                               : heading.text + ": " + lowerCase(heading.tip.substr(0, 1)) + heading.tip.substr(1));
    section.say(paragraphOf(meanings), Style::Note);
    return section;
}

} // namespace shadowpair::report
