#include "core/io/study/examples.h"
#include "core/io/study/lesson_file.h"
#include "core/io/study/script_file.h"
#include "core/io/text/files.h"
#include "tests/support/checks.h"
#include "tests/support/scratch.h"

namespace shadowpair::test {

class TrainingFilesTest : public QObject {
    Q_OBJECT

private slots:
    void readsEveryKeyOfVersion2OfALesson() {
        Warnings warnings;
        const Lesson lesson = readLesson(sourcePath("tests/fixtures/studies/lesson_version_2.json"), warnings);
        QVERIFY(warnings.empty() && lesson.simulator);
        QCOMPARE(lesson.part, "Afternoon");
        QCOMPARE(lesson.minutes, 20);
        const LessonStep& step = lesson.steps.at(0);
        QCOMPARE(step.right, std::vector<std::string>{"It falls"});
        QCOMPARE(count(step.wrong), 2);
        QVERIFY((step.stage == Stage{.page = "matrices", .matrix = "inverse", .runMinutes = 30}));
        QVERIFY(
            (step.reveal ==
             Stage{.page = "simulator", .matrix = "inverse", .operate = {"FC103_REFLX.high=52"}, .runMinutes = 90}));
        QVERIFY(lesson.steps.at(1).reveal.operate.empty());
    }

    void everyLessonReadsBackAsItWasWritten() {
        const FolderOfTestFiles scratch;
        std::vector<std::string> paths = findLessons({});
        paths.push_back(sourcePath("tests/fixtures/studies/lesson_version_1.json"));
        paths.push_back(sourcePath("tests/fixtures/studies/lesson_version_2.json"));
        const auto headOf = [](const Lesson& l) {
            return std::tie(l.title, l.summary, l.example, l.part, l.minutes, l.simulator);
        };
        const auto bodyOf = [](const LessonStep& s) {
            return std::tie(s.text, s.stage, s.question, s.topic, s.about, s.reveal, s.moral, s.right, s.wrong);
        };
        for (const std::string& path : paths) {
            Warnings warnings;
            const Lesson lesson = readLesson(path, warnings);
            writeLesson(lesson, scratch.path("copy.json"));
            const Lesson copy = readLesson(scratch.path("copy.json"), warnings);
            QVERIFY2(warnings.empty() && headOf(copy) == headOf(lesson), path.c_str());
            QVERIFY2(std::ranges::equal(copy.steps, lesson.steps, {}, bodyOf, bodyOf), path.c_str());
        }
    }

    void aQuestionThatCannotBeAskedIsRefusedWithItsPlace() {
        const FolderOfTestFiles scratch;
        for (const auto& [step, cause] :
             {std::pair(R"("right": ["A"], "wrong": [])", "one wrong"),
              std::pair(R"("right": ["A"], "wrong": ["A"])", "both"),
              std::pair(R"("topic": "given_up", "reveal": {"run_minutes": 5})", "simulator")}) {
            writeAtomically(
                scratch.path("bad.json"),
                std::string(R"({"format": "shadowpair-lesson", "version": 2, "title": "T", "example": "paper",
                                "steps": [{"question": "Q", )") +
                    step + "}]}");
            Warnings warnings;
            const QString message = whyRefused([&] { readLesson(scratch.path("bad.json"), warnings); });
            QVERIFY2(message.contains(cause) && message.contains("steps[0]"), qPrintable(message));
        }
    }

    /// A lag of n minutes covers 1 / (n + 1) of the way in each interval of one minute.
    void eachVariableFollowsWithItsOwnLag() {
        const Controller plant = loadExampleController("fractionator");
        Simulation simulation(plant, readScript(sourcePath("tests/fixtures/studies/script_version_3.json"), plant), 1);
        simulation.recordForOperator();
        const auto columnOf = [&](Field field, const std::string& tag) {
            return std::ranges::find(simulation.recorded(), Signal{field, requireVariable(plant, tag)}) -
                   simulation.recorded().begin();
        };
        const double measured = simulation.next()[columnOf(Field::Measurement, "TV102_PREHT")];
        const std::span<const double> second = simulation.next();
        COMPARE_WITHIN(second[columnOf(Field::Value, "FC101_FEED")], 185 - 10.0 / 5, 1e-9);
        const double predicted = second[columnOf(Field::Prediction, "TV102_PREHT")];
        QVERIFY(std::abs(predicted - measured) > 0.1);
        COMPARE_WITHIN(second[columnOf(Field::Measurement, "TV102_PREHT")], measured + (predicted - measured) / 10,
                       1e-9);
    }
};

SHADOWPAIR_SUITE(TrainingFilesTest);

} // namespace shadowpair::test

#include "training_files_test.moc"
