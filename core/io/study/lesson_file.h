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
};

struct Lesson {
    std::string title;
    std::string summary;
    std::string example;            ///< the name of a built-in example, or empty if there are files
    std::vector<std::string> files; ///< a study, or a controller and its history
    std::vector<LessonStep> steps;
};

/// Throws InputError.
Lesson readLesson(const std::string& path, Warnings& warnings);
/// The built-in lessons' paths, then those in a trainer's folder, each in order of name.
std::vector<std::string> findLessons(const std::string& ownFolder);

} // namespace shadowpair
