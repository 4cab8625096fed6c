#include "ui/lessons/exercise_dialog.h"

#include "core/io/study/incident_period.h"
#include "core/present/review/incidents.h"
#include "ui/common/form_dialog.h"
#include "ui/common/theme.h"
#include "ui/frame/opener.h"
#include "ui/lessons/lessons_page.h"
#include "ui/lessons/making/question_editor.h"
#include "ui/lessons/playing/staging.h"

#include <QDir>
#include <QRegularExpression>

namespace shadowpair {
namespace {

/// Returns a path without an extension that neither a lesson nor a study has yet.
QString unusedExercisePath(QString title) {
    constexpr int longestName = 60;
    const QDir folder(ownLessonsFolder());
    folder.mkpath(".");
    const QString name =
        "Exercise " + title.replace(QRegularExpression(R"([^\p{L}\p{N}]+)"), " ").left(longestName).trimmed();
    for (int number = 1;; ++number)
        if (const QString stem = number == 1 ? name.trimmed() : name + " " + QString::number(number);
            !folder.exists(stem + ".json") && !folder.exists(stem + ".shadowpair"))
            return folder.filePath(stem);
}

/// Returns the incident with some time before and after it. The notes, bookmarks and cases are left out, since they
/// would tell the story.
StudyFile studyForStudents(const Study& study, const IncidentLog& log, const Incident& incident) {
    const History& history = *study.results().history();
    const StudyContent& content = study.document().content();
    const Period period = withLeadInAndRecovery(incident.period, log, history);
    StudyFile file{{content.controller, content.import, content.source}};
    file.content.controller.notes.clear();
    return incidentOf(std::move(file), *study.document().data().tags, history, period,
                      study.results().scenario().reconciliation.get());
}

/// The controls that making and editing an exercise share.
struct ExerciseForm {
    QLineEdit* title;
    QLineEdit* summary;
    lessons::QuestionEditor* editor;

    ExerciseForm(FormDialog& dialog, const Study& study)
        : title(dialog.add("exerciseTitle", "&Title", new QLineEdit)),
          summary(dialog.add("exerciseSummary", "&Summary", new QLineEdit)),
          editor(dialog.add("exerciseQuestions", "Questions", new lessons::QuestionEditor(study))) {
        dialog.setMinimumWidth(theme::line() * 60);
    }

    void showWords(const Lesson& lesson) const {
        title->setText(qt(lesson.title));
        summary->setText(qt(lesson.summary));
    }

    /// Returns the lesson with the form's words and questions. Throws InputError.
    Lesson filledIn(Lesson lesson) const {
        lesson.title = title->text().trimmed().toStdString();
        lesson.summary = summary->text().trimmed().toStdString();
        if (lesson.title.empty())
            throw InputError("Give the exercise a title.");
        lesson.steps = editor->checkedSteps();
        return lesson;
    }
};

void showExerciseDialog(Study& study, const IncidentLog& log, QWidget* parent,
                        const std::function<void(const QString&)>& saved) {
    auto* dialog = new FormDialog("exerciseDialog", "Make an exercise",
                                  "Students get the incident's data, without your notes. While a question is open, "
                                  "whatever would state its answer is hidden.",
                                  parent);
    auto* incidents = dialog->add("exerciseIncident", "&Incident", new QComboBox);
    const ExerciseForm form(*dialog, study);
    incidents->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    for (const Incident& incident : log.incidents) {
        incidents->addItem(qt(study.results().history()->timeWords(incident.period.first) + ":  " +
                              incidentCause(incident, study.document().shownModel())));
        if (incident.period == study.timeCursor().period())
            incidents->setCurrentIndex(incidents->count() - 1);
    }
    const auto suggest = [=](int choice) { form.showWords(form.editor->startFrom(log.incidents[choice])); };
    suggest(incidents->currentIndex());
    QObject::connect(incidents, &QComboBox::currentIndexChanged, dialog, suggest);
    dialog->run("Save the exercise", [=, &study] {
        Lesson lesson = form.filledIn({});
        const QString stem = unusedExercisePath(qt(lesson.title));
        lesson.files = {(stem + ".shadowpair").toStdString()};
        writeStudy(studyForStudents(study, log, log.incidents[incidents->currentIndex()]), lesson.files.front());
        writeLesson(lesson, (stem + ".json").toStdString());
        saved(stem + ".json");
    });
}

/// Returns the incident that a saved exercise asks about: of those at work when its first answer is revealed, the one
/// that is best seen then. With none, new questions are about that moment.
Incident incidentOfExercise(const Lesson& lesson, const IncidentLog& log, const Study& study) {
    const int revealed = lessons::momentOf(lesson.steps.front().reveal, study).interval;
    std::vector<Incident> atWork = log.incidents;
    std::erase_if(atWork, [&](const Incident& incident) { return !incident.period.contains(revealed); });
    Incident incident =
        atWork.empty()
            ? Incident{.period = {revealed, revealed + 1}}
            : std::ranges::min(atWork, {}, [&](const Incident& each) { return std::abs(each.typical - revealed); });
    incident.typical = revealed;
    return incident;
}

void showSavedExercise(const Lesson& lesson, const QString& path, const Study& study, const IncidentLog& log,
                       QWidget* parent, const std::function<void()>& saved) {
    auto dialog =
        std::make_unique<FormDialog>("exerciseDialog", "Edit an exercise",
                                     "Saving replaces its words and questions, and leaves its data as it is.", parent);
    const ExerciseForm form(*dialog, study);
    form.showWords(lesson);
    form.editor->startFrom(incidentOfExercise(lesson, log, study), lesson.steps);
    dialog.release()->run("Save the exercise", [=] {
        writeLesson(form.filledIn(lesson), path.toStdString());
        saved();
    });
}

/// Calls `use` once the incidents have been found, unless their search is cancelled or another study is opened.
void withIncidents(Study& study, const std::function<void(const IncidentLog&)>& use) {
    StudyResults& results = study.results();
    const auto offer = [&study, use] {
        if (const IncidentLog* log = study.results().incidents())
            study.document().attempt([&] { use(*log); });
    };
    if (results.incidents() != nullptr) {
        offer();
        return;
    }
    auto* waiting = new QObject(&results);
    const auto stopWaiting = [waiting] { waiting->deleteLater(); };
    QObject::connect(&results, &StudyResults::incidentsChanged, waiting, offer, Qt::SingleShotConnection);
    QObject::connect(&results, &StudyResults::incidentsChanged, waiting, stopWaiting);
    QObject::connect(&study, &Study::replaced, waiting, stopWaiting);
    results.wantIncidents(true);
}

} // namespace

void askForExercise(Study& study, QWidget* parent, const std::function<void(const QString&)>& saved) {
    withIncidents(study, [&study, parent, saved](const IncidentLog& log) {
        if (log.incidents.empty())
            emit study.caution("This history has no incident to make an exercise of.");
        else
            showExerciseDialog(study, log, parent, saved);
    });
}

void editExercise(const QString& path, Study& study, Opener& opener, QWidget* parent,
                  const std::function<void()>& saved) {
    static constexpr const char* withoutHistory =
        "The dialog can edit only a lesson that has a history of its own. Change this one in its file.";
    Warnings shownOnStarting;
    const Lesson lesson = readLesson(path.toStdString(), shownOnStarting);
    if (lesson.files.empty())
        throw InputError({path.toStdString()}, withoutHistory);
    QStringList files;
    std::ranges::transform(lesson.files, std::back_inserter(files), [](const std::string& file) { return qt(file); });
    opener.open(files);
    auto* waiting = new QObject(&opener);
    QObject::connect(&opener.job(), &Job::runningChanged, waiting, [waiting, &opener] {
        if (!opener.job().running())
            waiting->deleteLater();
    });
    const auto edit = [=, &study](const Opening& opening) {
        if (!opening.paths.contains(files.front()))
            return;
        if (study.results().review() == nullptr)
            emit study.caution(withoutHistory);
        else
            withIncidents(study, [=, &study](const IncidentLog& log) {
                showSavedExercise(lesson, path, study, log, parent, saved);
            });
    };
    QObject::connect(&opener, &Opener::opened, waiting, edit, Qt::SingleShotConnection);
}

} // namespace shadowpair
