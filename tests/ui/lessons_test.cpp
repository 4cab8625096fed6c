#include "core/analysis/incidents.h"
#include "core/io/study/lesson_file.h"
#include "core/io/text/files.h"
#include "tests/ui/user.h"
#include "ui/lessons/lesson_panel.h"
#include "ui/lessons/lessons_page.h"
#include "ui/lessons/playing/curtains.h"
#include "ui/plots/heatmap.h"

#include <QtWidgets>

namespace shadowpair::test {

namespace {

/// Whether anything is drawn between a widget's edge and its middle, where a curtain has its outline and its words.
bool showsAnything(QWidget& widget) {
    const QImage image = widget.grab().toImage();
    const int margin = static_cast<int>(12 * image.devicePixelRatio());
    for (int y = margin; y < image.height() / 4; ++y)
        for (int x = margin; x < image.width() - margin; ++x)
            if (image.pixel(x, y) != image.pixel(margin, margin))
                return true;
    return false;
}

/// Whether a student can read this part of the window now.
bool canBeRead(const User& user, const QString& name) {
    QWidget* part = user.visible(name);
    for (QWidget* holder = part; holder != nullptr; holder = holder->parentWidget())
        if (holder->property(lessons::coveredProperty).toBool())
            return showsAnything(*holder);
    return part != nullptr;
}

/// Clicks the options whose words contain this text.
void tickOptions(const User& user, const QString& words) {
    for (QAbstractButton* choice : user.find("lessonPanel").findChildren<QAbstractButton*>("choice"))
        if (choice->isVisible() && choice->accessibleName().contains(words))
            QTest::mouseClick(choice, Qt::LeftButton, {}, {5, choice->height() / 2});
}

void writeInBox(User& user, const QString& box, const QStringList& lines) {
    QWidget& text = user.find(box);
    QTest::keyClick(&text, Qt::Key_A, Qt::ControlModifier);
    for (const QString& line : lines) {
        QTest::keyClicks(&text, line);
        QTest::keyClick(&text, Qt::Key_Return);
    }
}

} // namespace

class LessonsTest : public QObject {
    Q_OBJECT

private slots:
    /// The lessons store no answers, so these are what their texts take for granted.
    void everyLessonPlaysToItsEnd() {
        const std::vector<QStringList> answers{
            {"It falls", "It stays where it is", "CV2, low limit; CV3, high limit", "CV1, low limit; CV2, high limit"},
            {"It stays where it is", "CV1, low limit; CV2, low limit"},
            {"MV1", "Only that of CV2", "0.309", "CV2", "CV2"},
            {"It rises", "P, high limit"},
            {"Bottoms RVP, high limit", "Bottoms RVP, high limit; Overhead C5, high limit"},
            {"It rises", "It stays where it is", "It falls", "It rises"},
            {"cuts the crude charge", "stays about", "total stays lost", "damper"},
            {"FC103_REFLX: high limit", "FC101_FEED", "It rises"},
            {"PDI212_DP: disturbance", "It stays where it is"},
            {"FC204_DRAW: cost", "It falls"},
            {"AI111_RVP, high limit", "FC104_STEAM", "It rises"},
            {"not on file", "Which CV"},
            {"It stays where it is", "high limit"},
        };
        QCOMPARE(findLessons({}).size(), answers.size());
        User user;
        user.click("lessonsCard");
        for (int lesson = 0; lesson < count(answers); ++lesson) {
            user.click(QString("lesson%1").arg(lesson + 1));
            for (const QString& answer : answers[lesson]) {
                QVERIFY(user.visible("verdict") == nullptr && user.visible("explanation") == nullptr);
                QVERIFY(canBeRead(user, user.window().shownPage() + "Page"));
                QVERIFY2(!user.read("lessonText").contains('{'), qPrintable(user.read("lessonText")));
                user.click("advanceLesson");
                VERIFY_HOLDS(user.read("verdict"), answer);
                user.click("advanceLesson");
            }
            QVERIFY(user.visible("lessonPanel") == nullptr);
            QCOMPARE(user.window().problem(), "");
        }
        VERIFY_HOLDS(user.read("courseProgress"), "13 of 13");
        user.click("forgetScores");
        VERIFY_HOLDS(user.read("standing1"), "min");
    }

    /// This lesson stores its answers, so the plant must be seen to do what they say.
    void theOperatingLessonTellsTheTruth() {
        User user;
        const auto charge = [&] { return user.study().timeCursor().snapshot().controller.mvs[0].value; };
        const auto revealNext = [&] {
            user.click("advanceLesson");
            user.click("advanceLesson");
        };
        user.click("lessonsCard");
        user.click("lesson7");
        const double usual = charge();
        user.click("advanceLesson");
        const double cut = charge();
        QVERIFY(cut < usual - 3);
        revealNext();
        COMPARE_WITHIN(charge(), cut, 0.2 * (usual - cut));
        revealNext();
        QCOMPARE(user.read("earningRate"), "$0");
        QVERIFY(user.read("earningTotal").startsWith("−$"));
        const QString clock = user.read("plantClock");
        user.click("previousQuestion");
        user.click("advanceLesson");
        QCOMPARE(user.read("plantClock"), clock);
        revealNext();
        const IncidentLog& log = *user.study().results().incidents();
        QCOMPARE(log.incidents.at(0).input, "11HC125.high");
        QCOMPARE(std::ranges::count(log.incidents, "11TI120.high", &Incident::input), 0);
    }

    void anOpenQuestionHidesItsAnswerOnEveryPage() {
        User user;
        for (const QString& name : lessons::coverableParts())
            QVERIFY2(user.window().findChild<QWidget*>(name) != nullptr, qPrintable(name));
        user.click("lessonsCard");
        user.click("lesson3");
        user.window().trigger("geometry");
        QVERIFY(canBeRead(user, "regionPlot"));
        for (const QString part : {"conePlot", "vertices", "regionSummary"})
            QVERIFY(!canBeRead(user, part));
        for (const QString page : {"pairings", "variables", "simulator", "sweeps"}) {
            user.window().trigger(page);
            QVERIFY(!canBeRead(user, page + "Page"));
        }
        user.click("advanceLesson");
        user.window().trigger("geometry");
        QVERIFY(canBeRead(user, "conePlot"));
        user.click("advanceLesson");
        user.click("endLesson");
        user.window().trigger("sweeps");
        QVERIFY(canBeRead(user, "sweepsPage") && user.find("sweepsPage").isEnabled());
    }

    void thePairingLessonAsksWithItsMatrixOnScreenAndKeepsScore() {
        User user;
        user.click("lessonsCard");
        user.click("lesson3");
        for (const auto& [matrix, option] :
             {std::pair("inverse", "MV1"), std::pair("contributions", "Both"), std::pair("corrected", "3.24"),
              std::pair("normalised", "CV2 at its low")}) {
            QVERIFY(canBeRead(user, matrix) && user.find<Heatmap>(matrix).matrix().outlined.empty());
            user.press("PgDown");
            user.click("assignmentStep");
            user.click("allMatrices");
            QVERIFY(canBeRead(user, matrix) && user.visible("assignment") == nullptr);
            tickOptions(user, option);
            user.click("advanceLesson");
            user.click("advanceLesson");
        }
        QCOMPARE(user.read("lessonScore"), "2 of 4 right");
        user.click("previousQuestion");
        QVERIFY(user.read("verdict").startsWith("Right") && canBeRead(user, "assignment"));
        for (int clicks = 0; clicks < 3; ++clicks)
            user.click("advanceLesson");
        QCOMPARE(user.read("standing3"), "✓ 2 of 5");
    }

    void anInstructorMakesAnExerciseAndAStudentTakesIt() {
        User user;
        user.click("stripper");
        user.study().document().edit("bookmark",
                                     [](StudyContent& content) { content.bookmarks = {{0, "The answer"}}; });
        user.showPage("lessons");
        user.click("makeExercise");
        user.choose("exerciseIncident", "12 Mar 2026 08:37");
        VERIFY_HOLDS(user.read("workedAnswer"), "Column dP");
        user.type("exerciseTitle", "Thursday: <b>less</b> feed?");
        writeInBox(user, "questionText", {"The board rang about {Feed}."});
        user.clickCell("questions", 1, 0);
        user.click("removeQuestion");
        user.click("addQuestion");
        const QWidget& dialog = user.find("exerciseDialog");
        for (const QString name : {"questionKind", "wrongAnswers", "questionMoral", "removeQuestion"})
            QVERIFY(dialog.rect().contains(QRect(user.find(name).mapTo(&dialog, QPoint()), user.find(name).size())));
        user.type("question", "Whom do you call?");
        writeInBox(user, "rightAnswers", {"The process engineer"});
        user.click("confirm");
        VERIFY_HOLDS(user.read("formProblem"), "Question 2");
        writeInBox(user, "wrongAnswers", {"The laboratory", "Nobody"});
        writeInBox(user, "questionMoral", {"The trays need looking at."});
        user.click("confirm");
        QVERIFY(user.visible("exerciseDialog") == nullptr);

        // The student has the two files, in another folder.
        QDir own(ownLessonsFolder());
        for (const QString& name : own.entryList(QDir::Files))
            QVERIFY(QFile::copy(own.filePath(name), user.path(name)));
        QVERIFY(user.visible("lesson14") != nullptr && own.removeRecursively());
        user.willAnswer({user.path("Exercise Thursday b less b feed.json"), "Discard"});
        user.click("openLesson");
        QVERIFY(user.study().document().content().bookmarks.empty());
        VERIFY_HOLDS(user.read("lessonText"), "rang about Feed.");
        QVERIFY(canBeRead(user, "lanes") && !canBeRead(user, "events") && !canBeRead(user, "causesPage"));
        user.window().trigger("nameByDescriptions");
        User::settle();
        VERIFY_HOLDS(user.read("lessonText"), "rang about Naphtha feed rate.");
        tickOptions(user, "Pressure drop over the trays");
        user.click("advanceLesson");
        QVERIFY(user.read("verdict").startsWith("Right") && canBeRead(user, "causesPage"));
        user.window().trigger("nameByTags");
        user.click("advanceLesson");
        QVERIFY(user.visible("lessonMoral") == nullptr);
        tickOptions(user, "Nobody");
        user.click("advanceLesson");
        QCOMPARE(user.read("verdict"), "The answer: The process engineer.");
        QCOMPARE(user.read("lessonMoral"), "The trays need looking at.");
        QCOMPARE(user.read("lessonScore"), "1 of 2 right");
    }

    void aSavedExerciseIsReopenedAndEdited() {
        User user;
        user.click("stripper");
        user.showPage("lessons");
        QVERIFY(!user.find("editExercise").isEnabled());
        user.click("makeExercise");
        user.type("exerciseTitle", "First draft");
        writeInBox(user, "questionMoral", {"Ask who set it."});
        const QString answer = user.read("workedAnswer");
        user.click("confirm");
        const std::string path = findLessons(ownLessonsFolder().toStdString()).back();
        Warnings warnings;
        const Lesson first = readLesson(path, warnings);

        user.press("Ctrl+W");
        user.click("lessonsCard");
        user.find<QPushButton>("editExercise").menu()->actions().front()->trigger();
        User::settle();
        QCOMPARE(user.read("exerciseTitle"), "First draft");
        QCOMPARE(user.read("questionMoral"), "Ask who set it.");
        QCOMPARE(user.read("workedAnswer"), answer);
        user.type("exerciseTitle", "Second draft");
        user.click("addQuestion");
        user.type("question", "Was it avoidable?");
        writeInBox(user, "rightAnswers", {"Yes"});
        writeInBox(user, "wrongAnswers", {"No"});
        user.click("confirm");
        QCOMPARE(user.find("lesson14").accessibleName(), "14.  Second draft");
        const Lesson second = readLesson(path, warnings);
        QVERIFY(second.files == first.files && second.steps.size() == first.steps.size() + 1);
        QVERIFY(second.steps.front().stage == first.steps.front().stage);
        QCOMPARE(second.steps.back().stage.at, first.steps.front().reveal.at);
        QCOMPARE(QDir(ownLessonsFolder()).entryList(QDir::Files).size(), 2);
        QVERIFY(QDir(ownLessonsFolder()).removeRecursively());
    }

    /// The crude unit has limits, a disturbance and a time with the controller off among its incidents.
    void anyIncidentMakesAnExerciseThatCanBePlayed() {
        User user;
        user.click("crude_unit");
        const std::vector<Incident> incidents = user.study().results().incidents()->incidents;
        std::set<IncidentKind> kinds;
        for (int row = 0; row < count(incidents); ++row) {
            if (!kinds.insert(incidents[row].kind).second)
                continue;
            user.showPage("lessons");
            user.click("makeExercise");
            user.find<QComboBox>("exerciseIncident").setCurrentIndex(row);
            user.click("addQuestion");
            user.type("question", "Was it avoidable?");
            writeInBox(user, "rightAnswers", {"Yes"});
            writeInBox(user, "wrongAnswers", {"No"});
            user.click("confirm");
            QVERIFY(user.visible("exerciseDialog") == nullptr);
        }
        QVERIFY(kinds.contains(IncidentKind::ControllerOff) && kinds.contains(IncidentKind::Disturbance));
        for (int exercise = 1; exercise <= count(kinds); ++exercise) {
            const QString number = QString::number(count(findLessons({})) + exercise);
            user.click("lesson" + number);
            while (user.visible("lessonPanel") != nullptr)
                user.click("advanceLesson");
            QCOMPARE(user.window().problem(), "");
            VERIFY_HOLDS(user.read("standing" + number), "✓");
        }
        QVERIFY(QDir(ownLessonsFolder()).removeRecursively());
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
