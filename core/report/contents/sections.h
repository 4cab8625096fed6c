#pragma once

// What a report says.

#include "core/analysis/constraints.h"
#include "core/analysis/incidents.h"
#include "core/present/explore/story.h"
#include "core/report/contents/document.h"
#include "core/report/report.h"

namespace shadowpair::report {

using Style = Paragraph::Style;

/// The period of a history that is reported on.
struct Scope {
    const ReportInput& input;
    const Review& review;
    const Run& run;
    const History& history;
    const Controller& model;
    Period period;
    Tally counts;
    int cursor = 0; ///< the input's cursor, moved inside the history
};

Document documentOf(const ReportInput& input, Progress& progress);

Section overviewSection(const Scope& scope, const IncidentLog& incidents, const ConstraintLog& constraints,
                        Progress& progress);
std::vector<Section> incidentSections(const Scope& scope, const IncidentLog& log, Progress& progress);
std::vector<Section> constraintSections(const Scope& scope, const ConstraintLog& log, Progress& progress);
/// The section is empty if the period lies within one day.
Section kpiSection(const Scope& scope, const IncidentLog& incidents, Progress& progress);
/// Returns the engineer's summary, and then the tables behind it.
std::vector<Section> findingsSections(const Scope& scope, Progress& progress);
Section pairingSection(const Scope& scope);
Section timelineSection(const Scope& scope);
Section qualitySection(const Scope& scope);
Section filesSection(const ReportInput& input);
/// Compares the study with and without its what-if. `scope` is null for a controller alone.
Section whatIfSection(const StudyContent& content, const Scope* scope, Progress& progress);

/// Returns the named cases side by side, and then their targets as numbers for a workbook.
std::vector<Section> caseSections(const StudyContent& content, const Scope* scope, Progress& progress);

/// Draws the loss over the period, under a numbered bar for each of the first `numbered` incidents.
Picture lossPicture(const Scope& scope, const IncidentLog& log, int numbered);
/// Draws the trends of these variables with their limits, and with a constraint's value on file if one is given.
Picture trendsPicture(const Scope& scope, std::span<const VariableRef> variables, Period view, Period shaded,
                      Progress& progress, const Constraint* constraint = nullptr);

/// Adds what led to this answered interval, as the bookmark's variable saw it if it has one. Without a `start`,
/// the causes are those since the present state began.
void addCauses(Section& section, const Scope& scope, int interval, std::optional<VariableRef> variable,
               Progress& progress, std::optional<Time> start = {});
/// Adds the interval's story and, if there is an answer, what each MV does.
void addInterval(Section& section, const Snapshot& snapshot, std::optional<VariableRef> variable,
                 const StoryContext& context);
void addMatrices(Section& section, const Snapshot& snapshot);

/// Ends a table of MVs with the limits given up, if `cvs` are known, and says what the dots mean.
void addWithInfeasibleRow(Section& section, Table table, std::span<const CvState> cvs, const Controller& controller,
                          std::span<const GivenUpLimit> missed = {});

} // namespace shadowpair::report
