#include "core/io/study/lesson_file.h"

#include "core/io/text/files.h"
#include "core/io/text/json.h"

#include <QDir>

namespace shadowpair {
namespace {

Stage readStage(const Json* json, const Stage& base) {
    if (json == nullptr)
        return base;
    return {json->textOr("page", base.page), json->textOr("at", base.at), json->textOr("select", base.select),
            json->ifGiven("set", &Json::texts).value_or(base.set)};
}

LessonStep readLessonStep(const Json& json, const std::string& path) {
    const std::size_t topic = json.at("topic").choice(
        {"active_limits", "given_up", "label", "direction", "contributor", "cause", "blockers"});
    LessonStep step{.where = {.file = path, .jsonPath = json.where().jsonPath},
                    .text = json.textOr("text"),
                    .stage = readStage(json.find("show"), {}),
                    .question = json.at("question").text(),
                    .topic = static_cast<Topic>(topic),
                    .moral = json.textOr("moral")};
    step.about = subjectKind(step.topic) ? json.at("about").text() : "";
    step.reveal = readStage(json.find("reveal"), step.stage);
    return step;
}

} // namespace

Lesson readLesson(const std::string& path, Warnings& warnings) {
    return readJson(readBytes(path), path, warnings, [&](const Json& root) {
        checkJsonFormat(root, "shadowpair-lesson", 1);
        Lesson lesson{root.at("title").text(), root.textOr("summary"), root.textOr("example")};
        const QDir folder = QFileInfo(QString::fromStdString(path)).dir();
        if (lesson.example.empty())
            for (const std::string& file : root.at("files").texts())
                lesson.files.push_back(folder.absoluteFilePath(QString::fromStdString(file)).toStdString());
        for (const Json& step : root.at("steps").items())
            lesson.steps.push_back(readLessonStep(step, path));
        if (lesson.steps.empty() || (lesson.example.empty() && lesson.files.empty()))
            root.refuse("A lesson needs an example or files, and at least one step.");
        return lesson;
    });
}

std::vector<std::string> findLessons(const std::string& ownFolder) {
    std::vector<std::string> paths;
    for (const QString& folder : {QString(":/lessons"), QString::fromStdString(ownFolder)})
        for (const QFileInfo& file :
             folder.isEmpty() ? QFileInfoList() : QDir(folder).entryInfoList({"*.json"}, QDir::Files, QDir::Name))
            paths.push_back(file.filePath().toStdString());
    return paths;
}

} // namespace shadowpair
