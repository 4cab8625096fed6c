#include "ui/lessons/exercise_dialog.h"

#include "core/io/study/incident_period.h"
#include "core/present/review/incidents.h"
#include "ui/common/form_dialog.h"
#include "ui/common/theme.h"
#include "ui/lessons/lessons_page.h"
#include "ui/lessons/making/question_editor.h"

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

void showExerciseDialog(Study& study, const IncidentLog& log, QWidget* parent,
                        const std::function<void(const QString&)>& saved) {
    auto* dialog = new FormDialog("exerciseDialog", "Make an exercise",
                                  "Students get the incident's data, without your notes. While a question is open, "
                                  "whatever would state its answer is hidden.",
                                  parent);
    auto* incidents = dialog->add("exerciseIncident", "&Incident", new QComboBox);
    auto* title = dialog->add("exerciseTitle", "&Title", new QLineEdit);
    auto* summary = dialog->add("exerciseSummary", "&Summary", new QLineEdit);
    auto* editor = dialog->add("exerciseQuestions", "Questions", new lessons::QuestionEditor(study));
    dialog->setMinimumWidth(theme::line() * 60);
    incidents->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    for (const Incident& incident : log.incidents) {
        incidents->addItem(qt(study.results().history()->timeWords(incident.period.first) + ":  " +
                              incidentCause(incident, study.document().shownModel())));
        if (incident.period == study.timeCursor().period())
            incidents->setCurrentIndex(incidents->count() - 1);
    }
    const auto suggest = [=](int choice) {
        const Lesson suggested = editor->startFrom(log.incidents[choice]);
        title->setText(qt(suggested.title));
        summary->setText(qt(suggested.summary));
    };
    suggest(incidents->currentIndex());
    QObject::connect(incidents, &QComboBox::currentIndexChanged, dialog, suggest);
    dialog->run("Save the exercise", [=, &study] {
        Lesson lesson{title->text().trimmed().toStdString(), summary->text().trimmed().toStdString()};
        if (lesson.title.empty())
            throw InputError("Give the exercise a title.");
        lesson.steps = editor->checkedSteps();
        const QString stem = unusedExercisePath(qt(lesson.title));
        lesson.files = {(stem + ".shadowpair").toStdString()};
        writeStudy(studyForStudents(study, log, log.incidents[incidents->currentIndex()]), lesson.files.front());
        writeLesson(lesson, (stem + ".json").toStdString());
        saved(stem + ".json");
    });
}

} // namespace

void askForExercise(Study& study, QWidget* parent, const std::function<void(const QString&)>& saved) {
    StudyResults& results = study.results();
    const auto offer = [&study, parent, saved] {
        const IncidentLog* log = study.results().incidents();
        if (log != nullptr && log->incidents.empty())
            emit study.caution("This history has no incident to make an exercise of.");
        else if (log != nullptr)
            showExerciseDialog(study, *log, parent, saved);
    };
    if (results.incidents() != nullptr) {
        offer();
        return;
    }
    // A search that is cancelled also ends the wait.
    auto* waiting = new QObject(&results);
    const auto stopWaiting = [waiting] { waiting->deleteLater(); };
    QObject::connect(&results, &StudyResults::incidentsChanged, waiting, offer, Qt::SingleShotConnection);
    QObject::connect(&results, &StudyResults::incidentsChanged, waiting, stopWaiting);
    QObject::connect(&study, &Study::replaced, waiting, stopWaiting);
    results.wantIncidents(true);
}

} // namespace shadowpair
