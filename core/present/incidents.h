#pragma once

// Incidents in a plant's words: a variable goes by its description where it has one.

#include "core/analysis/incidents.h"

namespace shadowpair {

/// Such as "Reflux high limit cut from 62 to 52 for 60 h".
std::string incidentCause(const Incident& incident, const Controller& model);
/// Such as "Feed down 9 t/h; C5 in overhead given up for 3 h". It may be empty.
std::string incidentEffect(const Incident& incident, const Controller& model);
/// The cause, then the effect.
std::string incidentTitle(const Incident& incident, const Controller& model);

/// Whether enough of it is doubtful to say so beside its cost.
bool isDoubtful(const Incident& incident);

struct IncidentStory {
    std::vector<std::string> sentences; ///< what happened, what the MVs did, what was given up, and the cost
    std::vector<std::string> cautions;  ///< reasons to trust the cost less
};

IncidentStory storyOfIncident(const Incident& incident, const Controller& model, const History& history);

/// A sentence after a space, if a notable part of the period could not be analysed.
std::string unseenWords(const IncidentLog& log);
/// How the total was had, in a sentence or two.
std::string totalWords(const IncidentLog& log);

} // namespace shadowpair
