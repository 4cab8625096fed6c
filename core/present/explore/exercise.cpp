#include "core/present/explore/exercise.h"

#include "core/present/common/words.h"

#include <fmt/format.h>

namespace shadowpair {

int ExerciseSubject::movedMv() const {
    const auto other = std::ranges::find_if(incident.mvs, [&](const MvShift& shift) {
        return incident.signal.variable != VariableRef{Kind::Mv, shift.mv};
    });
    if (other != incident.mvs.end() && incident.kind != IncidentKind::Cost)
        return other->mv;
    return incident.mvs.empty() ? 0 : incident.mvs.front().mv;
}

std::string_view topicWords(Topic topic) {
    switch (topic) {
    case Topic::ActiveLimits: return "Which limits are active";
    case Topic::GivenUp: return "Which limits are given up";
    case Topic::Label: return "Which constraint an MV is on";
    case Topic::Direction: return "Which way an MV's target went";
    case Topic::Contributor: return "Whose cost makes up a CV's shadow price";
    case Topic::Cause: return "What moved an MV";
    case Topic::Blockers: break;
    }
    return "What stands in the way of a CV";
}

LessonStep exerciseStep(const ExerciseSubject& subject, std::optional<Topic> topic, VariableRef about) {
    const std::string before = subject.history.isoTime(subject.before());
    const std::string during = subject.history.isoTime(subject.incident.typical);
    const std::string then = subject.history.timeWords(subject.incident.typical);
    const std::string& tag = subject.model.variable(about).name;
    const std::string name = "{" + tag + "}";
    if (!topic)
        return {.stage = {"timeline", during, tag}, .reveal = {"timeline", during, tag}};
    const auto asking = [&](std::string question, Stage stage, Stage reveal) {
        return LessonStep{.stage = std::move(stage),
                          .question = std::move(question),
                          .topic = *topic,
                          .about = subjectKind(*topic) ? tag : "",
                          .reveal = std::move(reveal)};
    };
    switch (*topic) {
    case Topic::ActiveLimits: return asking("Which CV limits are active now?", {"model", during}, {"pairings", during});
    case Topic::GivenUp: return asking("Which limits are given up now?", {"model", during}, {"pairings", during});
    case Topic::Label:
        return asking(fmt::format("What is {} doing now?", name),
                      {.page = "matrices", .at = during, .matrix = "normalised"}, {"pairings", during, tag});
    case Topic::Direction:
        return asking(fmt::format("What has happened to the target of {} by {}?", name, then), {"model", before},
                      {"timeline", during, tag});
    case Topic::Contributor:
        return asking(fmt::format("Which MV makes up most of the shadow price of {}?", name),
                      {.page = "matrices", .at = during, .matrix = "inverse"},
                      {.page = "matrices", .at = during, .matrix = "contributions"});
    case Topic::Cause:
        return asking(fmt::format("What moved {} most between the cursor and {}?", name, then),
                      {"timeline", before, tag}, {"causes", during, tag});
    case Topic::Blockers: break;
    }
    return asking(fmt::format("{} is beyond its limit. Whose limits stand in its way?", name), {"model", during},
                  {"variables", during, tag});
}

Lesson suggestExercise(const ExerciseSubject& subject) {
    const Incident& incident = subject.incident;
    const VariableRef mv{Kind::Mv, subject.movedMv()};
    Lesson lesson{fmt::format("{}: why did it move?", plantName(subject.model, mv)),
                  fmt::format("{}, {}.", subject.model.name.empty() ? "An incident" : subject.model.name,
                              subject.history.timeWords(incident.period.first))};
    lesson.steps.push_back(exerciseStep(subject, Topic::Cause, mv));
    lesson.steps.back().text =
        fmt::format("An operator asks why the controller has moved {{{}}}. Click the lanes for their trends, and find "
                    "out what changed first.",
                    subject.model.variable(mv).name);
    if (!incident.givenUp.empty() && incident.givenUp.front().limit.variable().kind == Kind::Cv)
        lesson.steps.push_back(exerciseStep(subject, Topic::Blockers, incident.givenUp.front().limit.variable()));
    for (const MvShift& shift : incident.mvs)
        if (shift.label.paired() && lesson.steps.back().topic != Topic::Contributor)
            lesson.steps.push_back(exerciseStep(subject, Topic::Contributor, shift.label.variable()));
    return lesson;
}

} // namespace shadowpair
