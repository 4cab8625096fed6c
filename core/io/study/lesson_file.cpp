#include "core/io/study/lesson_file.h"

#include "core/controller/text.h"
#include "core/io/text/files.h"
#include "core/io/text/json.h"

#include <QDir>

namespace shadowpair {
namespace {

constexpr int lessonVersion = 2;

std::vector<std::string> topicNames() {
    return {"active_limits", "given_up", "label", "direction", "contributor", "cause", "blockers"};
}

/// What is done in the simulator is done once, so a stage never takes that from its base.
Stage readStage(const Json* json, const Stage& base, bool inSimulator) {
    Stage stage{base.page, base.at, base.select, base.set, base.matrix};
    if (json == nullptr)
        return stage;
    stage = {json->textOr("page", base.page),
             json->textOr("at", base.at),
             json->textOr("select", base.select),
             json->ifGiven("set", &Json::texts).value_or(base.set),
             json->textOr("matrix", base.matrix),
             json->ifGiven("operate", &Json::texts).value_or(std::vector<std::string>()),
             json->ifGiven("run_minutes", &Json::number).value_or(0)};
    if (stage.runMinutes < 0 || stage.runMinutes > 1e6)
        json->at("run_minutes").refuse("Minutes must be from 0 to 1,000,000.");
    if (!inSimulator && (!stage.operate.empty() || stage.runMinutes > 0))
        json->refuse(R"(Only a lesson with "simulator": true can operate or run the plant.)");
    return stage;
}

LessonStep readLessonStep(const Json& json, const std::string& path, bool inSimulator) {
    LessonStep step{.where = {.file = path, .jsonPath = json.where().jsonPath},
                    .text = json.textOr("text"),
                    .stage = readStage(json.find("show"), {}, inSimulator),
                    .question = json.at("question").text(),
                    .moral = json.textOr("moral")};
    step.reveal = readStage(json.find("reveal"), step.stage, inSimulator);
    if (const Json* right = json.find("right")) {
        step.right = right->texts();
        step.wrong = json.at("wrong").texts();
        locatedAt(json.where(), [&] { checkOwnOptions(step); });
        return step;
    }
    if (inSimulator)
        json.refuse(R"(A question in the simulator needs its own "right" and "wrong" options.)");
    step.topic = static_cast<Topic>(json.at("topic").choice(topicNames()));
    step.about = subjectKind(step.topic) ? json.at("about").text() : "";
    return step;
}

void addUnlessEmpty(Json& object, std::string_view key, const std::string& text) {
    if (!text.empty())
        object.add(key, text);
}

Json stageJson(const Stage& stage, const Stage& base) {
    Json json = Json::object();
    for (const auto& [key, member] : {std::pair("page", &Stage::page), std::pair("at", &Stage::at),
                                      std::pair("select", &Stage::select), std::pair("matrix", &Stage::matrix)})
        if (stage.*member != base.*member)
            json.add(key, stage.*member);
    if (stage.set != base.set)
        json.add("set", Json::list(stage.set));
    if (!stage.operate.empty())
        json.add("operate", Json::list(stage.operate));
    if (stage.runMinutes > 0)
        json.add("run_minutes", stage.runMinutes);
    return json;
}

Json lessonStepJson(const LessonStep& step) {
    Json json = Json::object();
    addUnlessEmpty(json, "text", step.text);
    json.add("show", stageJson(step.stage, {}));
    json.add("question", step.question);
    if (step.hasOwnOptions()) {
        json.add("right", Json::list(step.right));
        json.add("wrong", Json::list(step.wrong));
    } else {
        json.add("topic", topicNames()[static_cast<std::size_t>(step.topic)]);
        addUnlessEmpty(json, "about", step.about);
    }
    json.add("reveal", stageJson(step.reveal, step.stage));
    addUnlessEmpty(json, "moral", step.moral);
    return json;
}

} // namespace

void checkOwnOptions(const LessonStep& step) {
    if (step.right.empty() || step.wrong.empty())
        throw InputError("A question needs at least one right answer and one wrong one.");
    for (const std::string& option : step.right)
        if (std::ranges::count(step.wrong, option) > 0)
            throw InputError(inQuotes(option) + " is both a right answer and a wrong one.");
}

Lesson readLesson(const std::string& path, Warnings& warnings) {
    return readJson(readBytes(path), path, warnings, [&](const Json& root) {
        checkJsonFormat(root, "shadowpair-lesson", lessonVersion);
        Lesson lesson{root.at("title").text(), root.textOr("summary"), root.textOr("example")};
        lesson.part = root.textOr("part");
        lesson.minutes = std::clamp(root.ifGiven("minutes", &Json::wholeNumber).value_or(0), 0, 10'000);
        lesson.simulator = root.ifGiven("simulator", &Json::flag).value_or(false);
        if (lesson.simulator && lesson.example.empty())
            root.refuse("A lesson in the simulator needs an example.");
        const QDir folder = QFileInfo(QString::fromStdString(path)).dir();
        if (lesson.example.empty())
            for (const std::string& file : root.at("files").texts())
                lesson.files.push_back(folder.absoluteFilePath(QString::fromStdString(file)).toStdString());
        for (const Json& step : root.at("steps").items())
            lesson.steps.push_back(readLessonStep(step, path, lesson.simulator));
        if (lesson.steps.empty() || (lesson.example.empty() && lesson.files.empty()))
            root.refuse("A lesson needs an example or files, and at least one step.");
        return lesson;
    });
}

void writeLesson(const Lesson& lesson, const std::string& path) {
    Json root = jsonDocument("shadowpair-lesson", lessonVersion);
    root.add("title", lesson.title);
    addUnlessEmpty(root, "summary", lesson.summary);
    addUnlessEmpty(root, "part", lesson.part);
    if (lesson.minutes > 0)
        root.add("minutes", lesson.minutes);
    addUnlessEmpty(root, "example", lesson.example);
    if (lesson.simulator)
        root.add("simulator", true);
    const QDir folder = QFileInfo(QString::fromStdString(path)).dir();
    Json files = Json::list();
    for (const std::string& file : lesson.files)
        files.add(folder.relativeFilePath(QString::fromStdString(file)).toStdString());
    if (!lesson.files.empty())
        root.add("files", std::move(files));
    Json steps = Json::list();
    for (const LessonStep& step : lesson.steps)
        steps.add(lessonStepJson(step));
    root.add("steps", std::move(steps));
    writeAtomically(path, root.written());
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
