#include "core/io/study/lesson_file.h"
#include "core/io/text/files.h"
#include "tests/ui/user.h"
#include "ui/lessons/lesson_panel.h"
#include "ui/lessons/lessons_page.h"

#include <QtWidgets>

namespace shadowpair::test {

class LessonsTest : public QObject {
    Q_OBJECT

private slots:
    /// The lessons store no answers, so these are what their texts take for granted.
    void everyLessonPlaysToItsEnd() {
        const std::vector<QStringList> answers{
            {"CV1, high limit; CV2, low limit", "It stays where it is", "CV2, low limit; CV3, high limit",
             "CV1, low limit; CV2, high limit"},
            {"It stays where it is", "CV1, low limit; CV2, low limit"},
            {"MV1", "It holds CV2 at its low limit", "It holds CV2 at its low limit"},
            {"It rises", "P, high limit"},
            {"Bottoms RVP, high limit", "Feed; Overhead C5; Steam"},
            {"FC103_REFLX: high limit", "It holds AI110_LPGC5 at its high limit", "FC101_FEED"},
            {"PDI212_DP: disturbance", "It holds PDI212_DP at its high limit"},
            {"FC204_DRAW: cost", "It holds AI215_SC95 at its high limit"},
            {"AI111_RVP, high limit", "FC104_STEAM", "It rises"},
            {"It is at its own high limit", "It is at its own high limit", "It holds AI215_SC95 at its high limit"},
            {"It holds AI215_SC95 at its high limit", "It is at its own high limit"},
        };
        QCOMPARE(findLessons({}).size(), answers.size());
        User user;
        user.click("lessonsCard");
        for (int lesson = 0; lesson < count(answers); ++lesson) {
            user.click(QString("lesson%1").arg(lesson + 1));
            for (const QString& answer : answers[lesson]) {
                QVERIFY(user.visible("verdict") == nullptr && user.visible("explanation") == nullptr);
                user.click("advanceLesson");
                VERIFY_HOLDS(user.read("verdict"), answer);
                user.click("advanceLesson");
            }
            QVERIFY(user.visible("lessonPanel") == nullptr);
            QCOMPARE(user.window().problem(), "");
        }
    }

    void aTrainersOwnLessonIsListedAndChecked() {
        User user;
        const QString folder = ownLessonsFolder();
        QVERIFY(QDir().mkpath(folder + "/files"));
        writeAtomically((folder + "/files/unit.json").toStdString(), stripperFile("json"));
        writeAtomically((folder + "/own.json").toStdString(),
                        "{\"format\": \"shadowpair-lesson\", \"version\": 1, \"title\": \"Ours\", \"files\": "
                        "[\"files/unit.json\"], \"steps\": [\n"
                        "{\"question\": \"And the feed?\", \"topic\": \"label\", \"about\": \"Feed\"},\n"
                        "{\"question\": \"And this?\", \"topic\": \"label\", \"about\": \"Fead\"}]}");
        user.click("lessonsCard");
        user.click(QString("lesson%1").arg(findLessons({}).size() + 1));
        user.click("advanceLesson");
        VERIFY_HOLDS(user.read("verdict"), "It is at its own high limit");
        user.click("advanceLesson");
        VERIFY_HOLDS(user.window().problem(), "own.json, steps[1]");
        QVERIFY(QDir(folder).removeRecursively());
    }
};

SHADOWPAIR_SUITE(LessonsTest);

} // namespace shadowpair::test

#include "lessons_test.moc"
