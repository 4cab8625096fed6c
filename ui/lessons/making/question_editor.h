#pragma once

#include "core/present/explore/exercise.h"
#include "core/present/explore/quiz.h"
#include "ui/common/layouts.h"
#include "ui/study/study.h"

class QFormLayout;

namespace shadowpair::lessons {

/// The list of an exercise's questions, and a form for the chosen one.
class QuestionEditor : public QWidget {
public:
    explicit QuestionEditor(const Study& study);

    /// Starts again with the questions that an incident suggests, and returns the lesson that they came in.
    Lesson startFrom(const Incident& incident);
    /// Starts again with a saved exercise's questions. Throws InputError if one names no variable of the controller.
    void startFrom(const Incident& incident, const std::vector<LessonStep>& steps);
    /// Throws InputError, and shows the question, if one can't be asked as it stands.
    std::vector<LessonStep> checkedSteps();

private:
    struct Draft {
        std::optional<Topic> topic; ///< none if the instructor gives the options
        VariableRef about;
        LessonStep step; ///< It keeps any options that were typed, in case the kind is changed back.

        LessonStep finished() const;
    };

    ExerciseSubject subject() const;
    Draft* chosen();
    QBoxLayout* makeListButtons();
    void insert(int row, Draft draft);
    /// Chooses this row, or with -1 leaves the choice and the form as they are.
    void showList(int row);
    void showChosen();
    void takeKind();
    void takeWords();
    /// Throws InputError if the question has no answer.
    Quiz quizOfDraft(const Draft& draft) const;
    /// Returns the variable that a new question of this kind is likely to be about.
    VariableRef likelySubject(std::optional<Topic> topic) const;

    const Study& m_study;
    Incident m_incident;
    std::vector<Draft> m_drafts;
    bool m_filling = false;
    QListWidget* m_list = named(new QListWidget, "questions", "Questions");
    QComboBox* m_kind = comboBox("questionKind", "Kind of question");
    QComboBox* m_about = comboBox("questionAbout", "Variable");
    QPlainTextEdit* m_text = named(new QPlainTextEdit, "questionText", "Setting the scene");
    QLineEdit* m_question = named(new QLineEdit, "question", "Question");
    QPlainTextEdit* m_right = named(new QPlainTextEdit, "rightAnswers", "Right answers");
    QPlainTextEdit* m_wrong = named(new QPlainTextEdit, "wrongAnswers", "Wrong answers");
    QLabel* m_answer = named(plainLabel(), "workedAnswer");
    QPlainTextEdit* m_moral = named(new QPlainTextEdit, "questionMoral", "After the answer");
    QFormLayout* m_form;
};

} // namespace shadowpair::lessons
