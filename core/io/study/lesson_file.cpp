#include "core/io/study/lesson_file.h"

#include "core/io/text/encoding.h"
#include "core/io/text/files.h"
#include "core/io/text/json.h"

#include <QDir>

namespace shadowpair {
namespace {

class LessonReader {
public:
    LessonReader(const std::string& path, Warnings& warnings) : m_path(path), m_warnings(warnings) {}

    Lesson read(const Json& root) const {
        checkJsonFormat(root, "shadowpair-lesson", 1);
        root.warnOfUnknownKeys({"format", "version", "title", "summary", "example", "files", "steps"}, m_path,
                               m_warnings);
        Lesson lesson{root.at("title").text(), root.textOr("summary"), root.textOr("example")};
        if (lesson.example.empty())
            for (const std::string& file : root.at("files").texts())
                lesson.files.push_back(QFileInfo(QString::fromStdString(m_path))
                                           .dir()
                                           .absoluteFilePath(QString::fromStdString(file))
                                           .toStdString());
        for (const Json& step : root.at("steps").items())
            lesson.steps.push_back(readStep(step));
        if (lesson.steps.empty() || (lesson.example.empty() && lesson.files.empty()))
            root.refuse("A lesson needs an example or files, and at least one step.");
        return lesson;
    }

private:
    Stage readStage(const Json* json, const Stage& base) const {
        if (json == nullptr)
            return base;
        json->warnOfUnknownKeys({"page", "at", "select", "set"}, m_path, m_warnings);
        const Json* set = json->find("set");
        return {json->textOr("page", base.page), json->textOr("at", base.at), json->textOr("select", base.select),
                set != nullptr ? set->texts() : base.set};
    }

    LessonStep readStep(const Json& json) const {
        json.warnOfUnknownKeys({"text", "show", "question", "topic", "about", "reveal", "moral"}, m_path, m_warnings);
        const std::vector<std::string> topics{"active_limits", "given_up", "label",   "direction",
                                              "contributor",   "cause",    "blockers"};
        const auto known = std::ranges::find(topics, json.at("topic").text());
        if (known == topics.end())
            json.at("topic").refuse("The topic must be one of " + listed(topics, topics.size()) + ".");
        LessonStep step{{.file = m_path, .jsonPath = json.where().jsonPath},
                        json.textOr("text"),
                        readStage(json.find("show"), {}),
                        json.at("question").text(),
                        static_cast<Topic>(known - topics.begin())};
        step.about = subjectKind(step.topic) ? json.at("about").text() : "";
        step.reveal = readStage(json.find("reveal"), step.stage);
        step.moral = json.textOr("moral");
        return step;
    }

    const std::string& m_path;
    Warnings& m_warnings;
};

} // namespace

Lesson readLesson(const std::string& path, Warnings& warnings) {
    return locatedAt({path},
                     [&] { return LessonReader(path, warnings).read(parseJson(decodeText(readBytes(path)).text)); });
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
