// The built-in lessons and scripts change with the product, so version 1 has files of its own, which never do.

#include "core/io/study/examples.h"
#include "core/io/study/lesson_file.h"
#include "core/io/study/script_file.h"
#include "tests/support/checks.h"

namespace shadowpair::test {

class FirstVersionTest : public QObject {
    Q_OBJECT

private slots:
    void readsEveryKeyOfALesson() {
        Warnings warnings;
        const Lesson lesson = readLesson(sourcePath("tests/fixtures/studies/lesson_version_1.json"), warnings);
        QVERIFY(warnings.empty());
        QCOMPARE(lesson.title, "Every key");
        QCOMPARE(lesson.summary, "All that version 1 can say, but for a built-in example.");
        QCOMPARE(lesson.files, std::vector{sourcePath("tests/fixtures/studies/version_1.shadowpair")});
        QCOMPARE(count(lesson.steps), 2);
        const LessonStep& step = lesson.steps.front();
        QCOMPARE(step.text, "Suppose that fuel is capped.");
        QCOMPARE(step.question, "What does the fuel do then?");
        QCOMPARE(step.topic, Topic::Label);
        QCOMPARE(step.about, "Fuel");
        QCOMPARE(step.stage.page, "timeline");
        QCOMPARE(step.stage.set, std::vector<std::string>{"Fuel.high=4"});
        QCOMPARE(step.reveal.page, "pairings");
        QCOMPARE(step.reveal.set, std::vector<std::string>{"Fuel.high=3"});
        QCOMPARE(step.reveal.at, "2026-01-01 00:01");
        QCOMPARE(step.reveal.select, "Fuel");
        QCOMPARE(step.moral, "A cap can pass a CV to another MV.");
        QCOMPARE(lesson.steps.back().topic, Topic::GivenUp);
    }

    void readsEveryKeyOfAScript() {
        Progress progress;
        const Controller plant = loadExample("fractionator", progress).controller;
        const Script script = readScript(sourcePath("tests/fixtures/studies/script_version_1.json"), plant);
        QCOMPARE(count(script.wander), 4);
        QCOMPARE(script.wander.at(requireVariable(plant, "PI003_STEAM")), 30);
        QCOMPARE(count(script.changes) + count(script.upsets), 4);
        SettingChange clamp = parseChange(plant, "FC103_REFLX.high=52");
        clamp.period = lasting(105 * oneHour + 30 * oneMinute, 72 * oneHour);
        QVERIFY(script.changes.at(0) == clamp);
        const Upset& flood = script.upsets.at(0);
        QVERIFY(flood.variable == requireVariable(plant, "PDI212_DP"));
        QCOMPARE(flood.amount, 6);
        QCOMPARE(flood.ramp, 3 * oneHour);
        QVERIFY(!script.changes.back().period.to);
    }
};

SHADOWPAIR_SUITE(FirstVersionTest);

} // namespace shadowpair::test

#include "version_1_test.moc"
