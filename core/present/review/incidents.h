#pragma once

// Incidents in a plant's words: a variable goes by its description where it has one.

#include "core/analysis/incidents.h"
#include "core/present/review/basis_words.h"

namespace shadowpair {

/// Returns such as "Reflux high limit cut from 62 to 52 for 60 h".
std::string incidentCause(const Incident& incident, const Controller& model);
/// Returns such as "Feed down 9 t/h; C5 in overhead given up for 3 h", or nothing.
std::string incidentEffect(const Incident& incident, const Controller& model);
/// Returns the cause, and then the effect.
std::string incidentTitle(const Incident& incident, const Controller& model);
/// Says why some or all of an incident has no cost, or nothing if all of it has one.
std::string uncostedWords(const Incident& incident);

/// An incident's line in any list of incidents.
struct IncidentRow {
    present::Cell number;
    present::Cell cost; ///< such as "$30,100", "about $30,100" if it is doubtful, or "not costed"
    present::Cell what; ///< the cause with the effect aside, or the user's name for it with the title aside
    present::Cell from;
    present::Cell incidentClass; ///< blank while it is unclassed

    present::Row cells() const { return {number, cost, what, from, incidentClass}; }
};

/// `index` is the incident's place in the log. `note` may be null.
IncidentRow incidentRow(const Incident& incident, int index, const IncidentNote* note, const Controller& model,
                        const History& history);
present::Row incidentHeadings(const Controller& model);

/// Stands above the changes of strategy and those that helped, at the end of a list.
inline constexpr std::string_view apartHeading = "These are not losses, and are not in the total";
/// Returns the line that the minor incidents fold into.
IncidentRow minorIncidentsRow(const IncidentLog& log, const Controller& model);

struct IncidentStory {
    std::string circumstances;         ///< the input and the period, such as "Reflux.high, 5 Mar 2026 09:30 to …"
    std::string cost;                  ///< may be empty
    std::vector<std::string> giveUps;  ///< a sentence for each limit that it forced to be given up
    std::vector<std::string> shifts;   ///< what the MVs did
    std::vector<std::string> cautions; ///< reasons to trust the cost less
};

IncidentStory storyOfIncident(const Incident& incident, const Controller& model, const History& history);

/// A change that helped, or one of strategy, is never counted as an incident.
struct IncidentCount {
    int incidents = 0;
    int minor = 0; ///< of those
    int helped = 0;
    int strategies = 0;
    int minorGains = 0; ///< changes that helped too little to mention, which are not among `helped`

    /// Returns how many entries of the log stand above `apartHeading`. The minor ones are the last of them.
    int aboveHeading() const { return incidents + minorGains; }
};

/// Counts those of the log that reach into the period.
IncidentCount countIncidents(const IncidentLog& log, Period period);
/// Returns such as "No incidents" or "4 incidents, and 1 change that helped".
std::string incidentCountWords(IncidentCount counts);

/// Returns the total as a figure, such as "$49,700" or "about $49,700", or nothing if the log has no total.
std::string totalLossWords(const IncidentLog& log, const Controller& model);
/// Sums up the log in a sentence or two, such as "4 incidents cost $49,700 in all."
std::string incidentsHeadline(const IncidentLog& log, const Controller& model);
/// Says how the total was worked out. It is empty if no incident has a cost.
std::string costingWords(const IncidentLog& log);
/// Returns such as "By class: $30,100 avoidable and $4,200 external.", or nothing if no loss has a class.
std::string classTotalsWords(const IncidentLog& log, std::span<const IncidentNote> notes, const Controller& model);

} // namespace shadowpair
