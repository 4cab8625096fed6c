#pragma once

// The questions that an incident suggests, for an instructor to reword.

#include "core/analysis/incidents.h"
#include "core/io/study/lesson_file.h"

namespace shadowpair {

/// An incident, with the history that it was found in.
struct ExerciseSubject {
    const Incident& incident;
    const Controller& model;
    const History& history;

    /// Returns the last interval before the incident, or else the first of the history.
    int before() const { return std::max(0, incident.period.first - 1); }
    /// Returns the MV whose move a student should explain: if possible, not the one that was edited.
    int movedMv() const;
};

/// Says what a topic asks, such as "What moved an MV".
std::string_view topicWords(Topic topic);

/// Returns a question about the incident, with its pages and times. Without a topic it is the instructor's own, and
/// has neither words nor options yet.
LessonStep exerciseStep(const ExerciseSubject& subject, std::optional<Topic> topic, VariableRef about);
/// Returns the questions to start from, in an order in which no answer gives away a later one. Some may turn out to
/// have no answer. The title names only the symptom.
Lesson suggestExercise(const ExerciseSubject& subject);

} // namespace shadowpair
