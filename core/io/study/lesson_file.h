#pragma once

#include "core/analysis/quiz_topic.h"
#include "core/history/scenario.h"

namespace shadowpair {

/// How a lesson sets up the window. Names and times are as written, since they need the controller.
struct Stage {
    std::string page;
    std::string at;
    std::string select;
    std::vector<std::string> set; ///< the what-if, each as NAME.FIELD=VALUE
    std::string matrix;           ///< the step of the Matrices page, or empty for all four
    /// In the simulator, these changes are made as the operator would make them, and the plant then runs for a time.
    std::vector<std::string> operate;
    double runMinutes = 0;

    bool operator==(const Stage&) const = default;
};

struct LessonStep {
    Location where;
    std::string text;
    Stage stage;
    std::string question;
    Topic topic = Topic::Label;
    std::string about;
    Stage reveal; ///< the window once the answer is shown; what the file leaves out is as in `stage`
    std::string moral;
    std::vector<std::string> right; ///< the author's own options, which take the place of a topic
    std::vector<std::string> wrong;

    bool hasOwnOptions() const { return !right.empty(); }
};

struct Lesson {
    std::string title;
    std::string summary;
    std::string example;            ///< the name of a built-in example, or empty if there are files
    std::vector<std::string> files; ///< a study, or a controller and its history
    std::vector<LessonStep> steps;
    std::string part;       ///< the heading under which it is listed
    int minutes = 0;        ///< about how long it takes, or 0 if that is not known
    bool simulator = false; ///< it starts a shift on its example, in place of opening the example's history
};

/// Throws InputError unless the author's own options make a question that can be answered.
void checkOwnOptions(const LessonStep& step);

/// Throws InputError.
Lesson readLesson(const std::string& path, Warnings& warnings);
/// Writes the newest version, with the lesson's files relative to it. Throws InputError.
void writeLesson(const Lesson& lesson, const std::string& path);
/// The built-in lessons' paths, then those in a trainer's folder, each in order of name.
std::vector<std::string> findLessons(const std::string& ownFolder);

} // namespace shadowpair
